#include "treeavoid/series/distribution.hpp"

#include <bit>
#include <stdexcept>

#include "lane_solver.hpp"
#include "treeavoid/series/solver.hpp"

namespace treeavoid {
namespace {

/// Polynomials, of which only the degree is kept.
struct Degrees {
  using Value = std::int32_t;
  using Total = Value;
  static constexpr Value of_zero = -(1 << 29);

  Value constant(std::int64_t value) const { return value == 0 ? of_zero : 0; }
  Value scale(const Term& term) const { return std::popcount(term.marks); }
  bool is_zero(Value degree) const { return degree < 0; }
  Value add(Value a, Value b) const { return std::max(a, b); }
  Total total(Value start) const { return start; }
  Value value(Total total) const { return total < 0 ? of_zero : total; }

  void add_multiple(Total& total, Value scale, Value a) const {
    total = std::max(total, checked(scale + a));
  }
  void convolve(Total& total, Value scale, const Value* x, const Value* y,
                std::size_t count) const {
    Value most = of_zero;
    for (std::size_t i = 0; i < count; ++i) most = std::max(most, x[i] + *(y - i));
    total = std::max(total, checked(most + scale));
  }

  static Value checked(Value degree) {
    if (degree < -of_zero / 2) return degree;
    throw LimitError("a member of this size may have more than 2^28 symbols or matches");
  }
};

/// Where the coefficients of each power of x start, and at last how many there are.
std::vector<std::size_t> starts_of_powers(const Grid& grid, std::size_t first,
                                          std::span<const std::uint32_t> degrees) {
  std::vector<std::size_t> starts{0};
  for (const std::uint32_t degree : degrees.subspan(std::min(first, degrees.size()))) {
    starts.push_back(starts.back() + grid.points_to(degree));
  }
  return starts;
}

}  // namespace

std::vector<std::uint32_t> marked_degrees(const System& system, std::size_t terms) {
  check_system(system, 64);
  if (system.empty()) throw std::invalid_argument("the system has no unknown");
  const auto all = solve_over(Degrees{}, system, terms, [](auto...) {});
  std::vector<std::uint32_t> degrees;
  for (const std::int32_t degree : std::span(all).last(terms)) {
    degrees.push_back(static_cast<std::uint32_t>(std::max(degree, 0)));
  }
  return degrees;
}

std::vector<Residue> distribution_residues(const System& system, const Grid& grid,
                                           std::size_t first,
                                           std::span<const std::uint32_t> degrees, Modulus modulus,
                                           Model model) {
  const auto starts = starts_of_powers(grid, first, degrees);
  const std::size_t powers = starts.size() - 1;
  const double side = grid.longest();
  require(Limit::memory, 8 * static_cast<double>(starts.back()) + 16 * side * side,
          "the distribution");
  std::vector<Residue> values(starts.back());
  const unsigned threads = grid.points() * degrees.size() < 256 ? 1 : 0;
  parallel_for(grid.points(), threads, [&](std::size_t point) {
    std::vector<Residue> ys;
    for (std::size_t axis = 0; axis < grid.axes(); ++axis) {
      ys.push_back(grid.coordinate(point, axis));
    }
    const auto all = solve(system, degrees.size(), modulus, ys, model);
    const auto series = std::span(all).last(powers);
    for (std::size_t i = 0; i < powers; ++i) {
      if (starts[i] + point < starts[i + 1]) values[starts[i] + point] = series[i];
    }
  });
  const Interpolator interpolate(grid, modulus);
  parallel_for(powers, threads, [&](std::size_t i) {
    interpolate(std::span(values).subspan(starts[i], starts[i + 1] - starts[i]));
  });
  return values;
}

std::vector<Residue> distribution_residues(const System& system, const Grid& grid,
                                           std::size_t first,
                                           std::span<const std::uint32_t> degrees,
                                           std::span<const Residue> small_moduli, Model model) {
  if (system.empty()) throw std::invalid_argument("the system has no unknown");
  check_system(system, grid.axes());
  SmallPrimes::check(small_moduli, std::max<std::size_t>(degrees.size(), grid.longest()));
  const int total = static_cast<int>(system.size()) - 1;
  const Plan plan = plan_for(system, {&total, 1}, degrees.size());
  const auto starts = starts_of_powers(grid, first, degrees);
  const std::size_t powers = starts.size() - 1;
  const double bytes =
      LaneSolver::bytes(plan) + static_cast<double>(2 * sizeof(Lanes) * starts.back());
  const unsigned threads = threads_within_memory(bytes, "the distribution");
  std::vector<Residue> result(starts.back() * small_moduli.size());
  parallel_for(SmallPrimes::groups(small_moduli.size()), threads, [&](std::size_t index) {
    const auto group = SmallPrimes::group(small_moduli, index);
    const SmallPrimes primes(group);
    LaneSolver solver(plan, degrees.size(), primes, model);
    std::vector<Lanes> values(starts.back());
    std::vector<std::int64_t> ys(grid.axes());
    for (std::size_t point = 0; point < grid.points(); ++point) {
      for (std::size_t axis = 0; axis < ys.size(); ++axis) ys[axis] = grid.coordinate(point, axis);
      solver.solve(ys);
      for (std::size_t i = 0; i < powers; ++i) {
        if (starts[i] + point < starts[i + 1]) {
          values[starts[i] + point] = solver.coefficient(total, first + i);
        }
      }
    }
    const auto inverses = primes.inverses(grid.longest());
    for (std::size_t i = 0; i < powers; ++i) {
      interpolate(grid, primes, inverses,
                  std::span(values).subspan(starts[i], starts[i + 1] - starts[i]));
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      primes.write(values[i], group.size(),
                   &result[i * small_moduli.size() + Lanes::count * index]);
    }
  });
  return result;
}

}  // namespace treeavoid
