// Solves a planned system modulo eight small primes at once. solve() is the plain version.
#pragma once

#include "online_product.hpp"
#include "plan.hpp"
#include "treeavoid/series/interpolation.hpp"

namespace treeavoid {

class LaneSolver {
 public:
  static double bytes(const Plan& plan);

  LaneSolver(const Plan& plan, std::size_t terms, const SmallPrimes& primes, Model model);

  /// With y_i = weights[i]. It may be called again for others.
  void solve(std::span<const std::int64_t> weights);

  /// The coefficient of x^n in one of the unknowns that the plan was made for.
  Lanes coefficient(int unknown, std::size_t n) const;

 private:
  struct Multiple {
    Lanes scale;
    LaneSeries source;
    std::ptrdiff_t shift;
  };
  struct Product {
    Lanes scale;
    OnlineProduct product;
  };
  struct Row {
    LaneSeries series;
    bool integrates;
    std::vector<LaneSeries> plain;  // the terms that are just an unknown
    std::vector<Multiple> multiples;
    std::vector<Product> products;
  };

  void set_up(std::span<const std::int64_t> weights);
  void solve_block(std::ptrdiff_t first);
  Lanes value_of(const Row& row, std::ptrdiff_t n) const;

  SmallPrimes primes_;
  const Plan& plan_;
  std::ptrdiff_t terms_;
  std::vector<Lanes> table_;
  std::vector<LaneSeries> series_;  // the series 1, and then the unknowns
  std::vector<Row> rows_;
  std::vector<Lanes> inverses_, factorials_;  // under the Yule model
};

/// As Interpolator does, with the inverses up to the longest side of the grid.
void interpolate(const Grid& grid, const SmallPrimes& primes, std::span<const Lanes> inverses,
                 std::span<Lanes> values);

/// The threads that fit in the memory if each needs so many bytes. Throws LimitError if none does.
unsigned threads_within_memory(double bytes, std::string_view what);

}  // namespace treeavoid
