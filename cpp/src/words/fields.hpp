// The two kinds of arithmetic in which the method of power sums runs, with one interface.
#pragma once

#include "series/lane_solver.hpp"
#include "treeavoid/series/interpolation.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {

class OnePrime {
 public:
  using Value = Residue;

  OnePrime(Modulus modulus, const Grid& grid, std::size_t length)
      : modulus_(modulus),
        interpolator_(grid, modulus),
        inverses_(inverses(length + 1, modulus)),
        series_(length + 1, 1) {}

  template <class Work>
  static void run(Work work) {
    work();
  }

  Value constant(std::int64_t value) const { return modulus_.from_signed(value); }
  Value multiply(Value a, Value b) const { return modulus_.multiply(a, b); }
  Value inverse(std::size_t number) const { return inverses_[number]; }
  void interpolate(std::span<Value> values) const { interpolator_(values); }

  /// x[0] y[0] + x[1] y[-1] + ...
  Value convolve(const Value* x, const Value* y, std::size_t count) const {
    Sum sum;
    sum.add_products<-1>(x, y, count);
    return sum.reduced(modulus_);
  }

  /// The series 1 / (1 - d[1] x - d[2] x^2 - ...), until the next call.
  const Value* geometric(std::span<Value> d) {
    for (std::size_t j = 1; j < d.size(); ++j) {
      if (j % 64 == 0) poll(64 * j);
      series_[j] = convolve(&d[1], &series_[j - 1], j);
    }
    return series_.data();
  }

 private:
  Modulus modulus_;
  Interpolator interpolator_;
  std::vector<Value> inverses_, series_;
};

class EightPrimes : public SmallPrimes {
 public:
  using Value = Lanes;

  EightPrimes(std::span<const Residue> primes, const Grid& grid, std::size_t length)
      : SmallPrimes(primes),
        grid_(grid),
        inverses_(inverses(length + 1)),
        series_(length + 1 + 3 * block) {}

  template <class Work>
  static void run(Work work) {
    simd::run(work);
  }

  const Value& inverse(std::size_t number) const { return inverses_[number]; }
  void interpolate(std::span<Value> values) const {
    treeavoid::interpolate(grid_, *this, inverses_, values);
  }

  TREEAVOID_VECTOR const Value* geometric(std::span<Value> d) {
    const auto terms = static_cast<std::ptrdiff_t>(d.size());
    Lanes* const series = &series_[block];
    OnlineProduct product({d.data(), 1, terms}, {series, 0, terms}, 0);
    for (std::ptrdiff_t n = 0; n < terms; ++n) {
      if (n % block == 0) {
        poll(static_cast<std::size_t>(block * n));
        std::fill_n(series + n, block, Lanes{});
        product.start_block(*this, n);
      }
      series[n] = n == 0 ? Lanes::all(1) : product.coefficient(*this, n);
    }
    return series;
  }

 private:
  static constexpr std::ptrdiff_t block = OnlineProduct::block;

  const Grid& grid_;
  std::vector<Value> inverses_, series_;
};

}  // namespace treeavoid
