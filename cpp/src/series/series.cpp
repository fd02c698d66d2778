#include "treeavoid/series/series.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "lane_solver.hpp"
#include "treeavoid/series/interpolation.hpp"
#include "treeavoid/series/solver.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

class Residues {
 public:
  using Value = Residue;
  using Total = Sum;

  Residues(Modulus modulus, std::span<const Residue> weights)
      : modulus_(modulus), weights_(weights) {}

  Value constant(std::int64_t value) const { return modulus_.from_signed(value); }
  Value scale(const Term& term) const {
    Residue scale = constant(term.coefficient);
    for (std::uint64_t marks = term.marks; marks != 0; marks &= marks - 1) {
      scale = modulus_.multiply(scale, weights_[static_cast<std::size_t>(std::countr_zero(marks))]);
    }
    return scale;
  }
  bool is_zero(Value value) const { return value == 0; }
  Value add(Value a, Value b) const { return modulus_.add(a, b); }

  Total total(Value start) const {
    Sum sum;
    sum.add(start);
    return sum;
  }
  void add_multiple(Total& sum, Value scale, Value a) const { sum.add(Wide{scale} * a); }
  void convolve(Total& sum, Value scale, const Value* x, const Value* y, std::size_t count) const {
    if (scale == 1) return sum.add_products<-1>(x, y, count);
    Sum product;
    product.add_products<-1>(x, y, count);
    sum.add(Wide{scale} * product.reduced(modulus_));
  }
  Value value(const Total& sum) const { return sum.reduced(modulus_); }

 private:
  Modulus modulus_;
  std::span<const Residue> weights_;
};

class Integrating : public Residues {
 public:
  Integrating(Modulus modulus, std::span<const Residue> weights, std::span<const Residue> inverses)
      : Residues(modulus, weights), modulus_(modulus), inverses_(inverses) {}

  Value integrated(Value value, std::size_t n) const {
    return modulus_.multiply(value, inverses_[n]);
  }

 private:
  Modulus modulus_;
  std::span<const Residue> inverses_;
};

}  // namespace

void check_system(const System& system, std::size_t weights) {
  for (std::size_t i = 0; i < system.size(); ++i) {
    for (const Term& term : system[i]) {
      const auto bound = static_cast<int>(term.shift == 0 ? i : system.size());
      if (term.a >= bound || term.b >= bound || (term.a < 0 && term.b >= 0) ||
          static_cast<std::size_t>(std::bit_width(term.marks)) > weights) {
        throw std::invalid_argument("the system does not define its unknowns term by term");
      }
    }
  }
}

std::vector<Residue> solve(const System& system, std::size_t terms, Modulus modulus,
                           std::span<const Residue> weights, Model model) {
  check_system(system, weights.size());
  const auto nothing = [](auto...) {};
  if (model == Model::uniform) {
    return solve_over(Residues(modulus, weights), system, terms, nothing);
  }
  const auto reciprocals = inverses(terms + 1, modulus);
  auto series = solve_over(Integrating(modulus, weights, reciprocals), system, terms, nothing);
  Residue factorial = 1;
  for (std::size_t n = 1; n < terms; ++n) {
    factorial = modulus.multiply(factorial, n);
    for (std::size_t i = n; i < series.size(); i += terms) {
      series[i] = modulus.multiply(series[i], factorial);
    }
  }
  return series;
}

std::vector<Residue> coefficients(const System& system, std::span<const int> unknowns,
                                  std::size_t first, std::size_t terms,
                                  std::span<const Residue> moduli, unsigned threads, Model model) {
  const auto outside = [&](int u) { return u < 0 || static_cast<std::size_t>(u) >= system.size(); };
  if (first > terms || std::ranges::any_of(unknowns, outside)) {
    throw std::invalid_argument("no such coefficients");
  }
  const std::size_t count = unknowns.size() * (terms - first);
  require(Limit::memory, 8.0 * static_cast<double>(count) * static_cast<double>(moduli.size()),
          "the table of counts");
  std::vector<Residue> result(count * moduli.size());
  if (!moduli.empty() && is_small(moduli[0])) {
    check_system(system, 0);
    SmallPrimes::check(moduli, terms);
    const Plan plan = plan_for(system, unknowns, terms);
    const unsigned most = threads_within_memory(LaneSolver::bytes(plan), "the table of counts");
    threads = threads == 0 ? most : std::min(threads, most);
    parallel_for(SmallPrimes::groups(moduli.size()), threads, [&](std::size_t i) {
      const auto group = SmallPrimes::group(moduli, i);
      const SmallPrimes primes(group);
      LaneSolver solver(plan, terms, primes, model);
      solver.solve({});
      std::size_t out = Lanes::count * i;
      for (const int unknown : unknowns) {
        for (std::size_t n = first; n < terms; ++n, out += moduli.size()) {
          primes.write(solver.coefficient(unknown, n), group.size(), &result[out]);
        }
      }
    });
    return result;
  }
  parallel_for(moduli.size(), terms < 64 ? 1 : threads, [&](std::size_t prime) {
    const auto series = solve(system, terms, {moduli[prime]}, {}, model);
    std::size_t out = prime;
    for (const int unknown : unknowns) {
      for (std::size_t n = first; n < terms; ++n, out += moduli.size()) {
        result[out] = series[static_cast<std::size_t>(unknown) * terms + n];
      }
    }
  });
  return result;
}

}  // namespace treeavoid
