#include "treeavoid/series/fingerprints.hpp"

#include <algorithm>
#include <set>

#include "treeavoid/series/cluster_system.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

Modulus first_modulus() {
  static const Modulus modulus{primes(1)[0]};
  return modulus;
}

std::vector<Residue> marking_weights() {
  const Modulus modulus = first_modulus();
  std::vector<Residue> weights{modulus.power(3, 1000)};
  while (weights.size() < 64) weights.push_back(modulus.add(modulus.power(weights.back(), 3), 1));
  return weights;
}

/// make(i) gives what defines a series, and solved() of that ends with the series.
template <class Make, class Solved>
Fingerprints series_of_distinct(std::size_t count, const Make& make, std::size_t terms,
                                unsigned threads, Solved solved) {
  require(Limit::memory, 8.0 * static_cast<double>(count) * static_cast<double>(terms),
          "the table of series");
  std::vector<decltype(make(0))> made(count);
  parallel_for(count, threads, [&](std::size_t i) { made[i] = make(i); });

  Fingerprints result;
  const auto before = [&](std::uint32_t a, std::uint32_t b) { return made[a] < made[b]; };
  std::set<std::uint32_t, decltype(before)> seen(before);
  std::vector<std::uint32_t> distinct;
  for (std::uint32_t i = 0; i < count; ++i) {
    const auto [first, fresh] = seen.insert(i);
    result.first_equal.push_back(*first);
    if (fresh) distinct.push_back(i);
  }

  result.series.resize(distinct.size() * terms);
  parallel_for(distinct.size(), threads, [&](std::size_t i) {
    const auto all = solved(made[distinct[i]]);
    std::ranges::copy(std::span(all).last(terms), &result.series[i * terms]);
  });
  return result;
}

}  // namespace

Fingerprints fingerprints(std::span<const std::vector<Shape>> sets, unsigned arity, bool marking,
                          std::size_t terms, unsigned threads) {
  const auto make = [&](std::size_t i) {
    return marking ? marking_automaton(sets[i], arity) : avoiding_automaton(sets[i], arity);
  };
  return fingerprints(sets.size(), make, terms, threads);
}

Fingerprints fingerprints(std::size_t count, const std::function<Automaton(std::size_t)>& make,
                          std::size_t terms, unsigned threads) {
  const auto weights = marking_weights();
  return series_of_distinct(count, make, terms, threads, [&](const Automaton& automaton) {
    return solve(counting_system(automaton), terms, first_modulus(), weights);
  });
}

Fingerprints cluster_fingerprints(std::span<const Shape> patterns, bool marking, std::size_t terms,
                                  unsigned threads) {
  const Residue u = first_modulus().subtract(marking ? marking_weights()[0] : 0, 1);
  const auto make = [&](std::size_t i) { return cluster_system(patterns[i]); };
  return series_of_distinct(patterns.size(), make, terms, threads, [&](const System& system) {
    return cluster_series(system, terms, first_modulus(), u);
  });
}

}  // namespace treeavoid
