// Holds each piece of vector code equal to its plain version, on whichever processor it runs.
#include <algorithm>
#include <random>
#include <string>

#include "check.hpp"
#include "treeavoid/automaton/tester.hpp"
#include "treeavoid/notation/notation.hpp"
#include "treeavoid/series/cluster_system.hpp"
#include "treeavoid/series/distribution.hpp"
#include "treeavoid/series/sampler.hpp"
#include "treeavoid/support/vectors.hpp"
#include "treeavoid/tree_class.hpp"
#include "treeavoid/words/words.hpp"

namespace {

using namespace treeavoid;

template <class Work>
void check_both_ways(Work work) {
  allow_vectors(false);
  const auto plain = work();
  allow_vectors(true);
  check(plain == work());
}

/// Rows, lines and jumps in turn, in buffers of exactly the size asked for.
std::string mixed_use(const TreeClass& trees, std::size_t n) {
  std::mt19937 random(3);
  const auto listing = trees.listing(n);
  std::string all;
  for (int round = 0; round < 40; ++round) {
    const unsigned width = round % 3 == 0 ? 4 : 1;
    for (std::size_t left = random() % 500, more = 1; left > 0 && more > 0; left -= more) {
      std::vector<char> buffer(left * n * width);
      more = listing->rows(left, width, buffer.data());
      all.append(buffer.data(), more * n * width);
    }
    const LineStyle style{static_cast<Notation>(round % 7), round % 2 == 0};
    for (std::size_t left = random() % 50, more = 1; left > 0 && more > 0; left -= more) {
      std::string lines;
      more = listing->lines(left, style, lines);
      all += lines;
    }
    for (std::size_t left = round % 16 == 9 ? 60'000 : 9, more = 1; left > 0 && more > 0;
         left -= more) {
      more = listing->jump(left);
    }
  }
  return all;
}

void listings() {
  for (const char* patterns : {"1432,011", "12345,0101"}) {
    const TreeClass trees(read_patterns(patterns), 2);
    for (const std::size_t n : {3u, 13u, 16u, 19u, 33u, 70u, 255u}) {
      check_both_ways([&] { return mixed_use(trees, n); });
    }
  }
}

void series_of_clusters() {
  const System system = cluster_system(read_tree("2 1 3 4 5 6 10 7 9 8"));
  const Modulus modulus{primes(1)[0]};
  const Residue u = modulus.p - 1;
  const auto all = solve(system, 300, modulus, {&u, 1});
  check(std::ranges::equal(cluster_series(system, 300, modulus, u), std::span(all).last(300)));
}

void samples_and_masks() {
  const TreeClass all({}, 2), trees(read_patterns("213546,11011"), 2);
  for (const Model model : {Model::uniform, Model::yule}) {
    check_both_ways([&] { return Sampler(*trees.automaton(), 300, {}, 32, 20'000, model).draw(); });
  }
  for (const std::size_t n : {1u, 16u, 21u, 240u}) {
    constexpr std::size_t count = 300;
    std::vector<std::uint8_t> rows;
    Sampler any(*all.automaton(), n, {}), member(*trees.automaton(), n, {});
    for (std::size_t i = 0; i < count; ++i) {
      for (const Label label : preorder((i % 3 == 0 ? member : any).draw())) {
        rows.push_back(static_cast<std::uint8_t>(label));
      }
    }
    const Tester tester(trees.set());
    check_both_ways([&] {
      bool members[count];
      tester.mask(rows.data(), count, n, 1, members);
      return std::vector<bool>(members, members + count);
    });
  }
}

/// `residues` takes some primes, and gives numbers below 2^59 modulo each in turn.
template <class Residues>
void check_small_primes(Residues residues) {
  const auto small = small_primes(11);
  std::vector<Residue> expected;
  for (const Residue exact : residues(primes(1))) {
    for (const Residue prime : small) expected.push_back(exact % prime);
  }
  check(residues(small) == expected);
}

void counts_in_lanes() {
  // The last unknown is 1 / (1 - x)^5, whose products are long while its coefficients are small.
  const System powers = {
      {{}, {.shift = 1, .a = 0}}, {{.a = 0, .b = 0}}, {{.a = 1, .b = 1}}, {{.a = 2, .b = 0}}};
  const int wanted[] = {3, 1};
  check_small_primes(
      [&](const auto& moduli) { return coefficients(powers, wanted, 0, 400, moduli); });

  const System marked = counting_system(marking_automaton(read_patterns("132,11; 21,1"), 2));
  for (const Model model : {Model::uniform, Model::yule}) {
    const auto degrees = marked_degrees(marked, 20);
    const Grid grid({1, 1}, degrees.back());
    check_small_primes([&](const std::vector<Residue>& moduli) {
      return is_small(moduli[0])
                 ? distribution_residues(marked, grid, 17, degrees, std::span(moduli), model)
                 : distribution_residues(marked, grid, 17, degrees, Modulus{moduli[0]}, model);
    });
  }

  const WordCounter words({{6, 5, 5, 4, 3, 2}, 0}, 3, false, WordCounter::Method::power_sums);
  check(words.prefers_small_primes());
  check_small_primes([&](const auto& moduli) { return words.residues(moduli); });
}

}  // namespace

int main() {
  if (!has_vectors()) return std::puts("vectors: skipped, as this processor has none") < 0;
  const auto tests = {listings, series_of_clusters, samples_and_masks, counts_in_lanes};
  for (const auto test : tests) test();
  std::printf("vectors: %zu passed, 0 failed\n", tests.size());
}
