// The product of two series whose coefficients become known one at a time.
//
// A plain convolution loads two factors for each multiplication, and waits for the cache. So at the
// start of each *block* of coefficients, all that is known by then is multiplied for the whole
// block at once, in registers. Only the few products with a newer factor are left for later.
//
// So the products a[i] b[j] of one coefficient fall into three parts: i below a *cut* with a j from
// before the block; the same i with a newer j; and i from the cut on. The cut is the start of the
// block. In a square it is the middle, and the first two parts count twice.
#pragma once

#include "support/lanes.hpp"

namespace treeavoid {

/// A series whose coefficients outside [start, end) are 0. A block of such zeros can be read on
/// either side.
struct LaneSeries {
  Lanes* coefficients;
  std::ptrdiff_t start, end;
};

class OnlineProduct {
 public:
  static constexpr std::ptrdiff_t block = 16;

  /// x^shift a b. It takes half the time if a is b.
  OnlineProduct(LaneSeries a, LaneSeries b, std::ptrdiff_t shift) : a_(a), b_(b), shift_(shift) {}

  /// From this power on it is 0.
  std::ptrdiff_t end() const { return shift_ + a_.end + b_.end - 1; }

  /// The factors are known below `first`, and from there on b has a block of zeros.
  TREEAVOID_VECTOR void start_block(const SmallPrimes& primes, std::ptrdiff_t first) {
    const std::ptrdiff_t power = first - shift_;
    first_ = first;
    cut_ = is_square() ? std::max<std::ptrdiff_t>(power + 1, 0) / 2 : first;
    std::fill_n(older_, block, Lanes{});
    const std::ptrdiff_t end = std::min({cut_, a_.end, power + block - b_.start});
    for (std::ptrdiff_t i = std::max(a_.start, power + 1 - b_.end); i < end;
         i += SmallPrimes::longest_sum) {
      const std::ptrdiff_t count = std::min(end - i, SmallPrimes::longest_sum);
      for (std::ptrdiff_t k = 0; k < block; k += tile) {
        for (std::size_t v = 0; v < Lanes::vectors; ++v) {
          add_tile(a_.coefficients + i, b_.coefficients + (power + k - i), count, v, older_ + k);
        }
      }
      for (Lanes& sum : older_) sum = primes.reduced(sum);
    }
  }

  /// That of x^n, for n in the block, once the factors are known as far as it needs them.
  TREEAVOID_VECTOR Lanes coefficient(const SmallPrimes& primes, std::ptrdiff_t n) const {
    const std::ptrdiff_t power = n - shift_;
    Lanes sum = older_[n - first_];
    add_directly(power, 0, std::min(power + 1 - first_, cut_), sum);
    if (is_square()) sum += sum;
    add_directly(power, cut_, power + 1 - (is_square() ? cut_ : 0), sum);
    return primes.reduced(sum);
  }

 private:
  static constexpr std::ptrdiff_t tile = 8;  // the sums that stay in registers

  bool is_square() const { return a_.coefficients == b_.coefficients; }

  /// A step of add_tile(), for so few i that each y is loaded once for all of them.
  template <std::ptrdiff_t Rows>
  TREEAVOID_VECTOR static void add_rows(const Lanes* x, const Lanes* y, std::size_t v,
                                        simd::Doubles* sums) {
    // This hides y from GCC, which would else carry its values through the loop, and run out of
    // registers.
    asm("" : "+r"(y));
#pragma GCC unroll 16
    for (std::ptrdiff_t j = 1 - Rows; j < tile; ++j) {
#pragma GCC unroll 4
      for (std::ptrdiff_t i = 0; i < Rows; ++i) {
        if (i + j < 0 || i + j >= tile) continue;
        sums[i + j] = simd::multiply_add(x[i].values[v], y[j].values[v], sums[i + j]);
      }
    }
  }

  /// Adds the x[i] y[k - i] with i below `count` to each out[k], in one vector of the lanes.
  TREEAVOID_VECTOR static void add_tile(const Lanes* x, const Lanes* y, std::ptrdiff_t count,
                                        std::size_t v, Lanes* out) {
    simd::Doubles sums[tile];
#pragma GCC unroll 8
    for (std::ptrdiff_t k = 0; k < tile; ++k) sums[k] = out[k].values[v];
    for (; count >= 4; count -= 4, x += 4, y -= 4) add_rows<4>(x, y, v, sums);
    for (; count > 0; --count, ++x, --y) add_rows<1>(x, y, v, sums);
#pragma GCC unroll 8
    for (std::ptrdiff_t k = 0; k < tile; ++k) out[k].values[v] = sums[k];
  }

  /// Adds the a[i] b[power - i] with i in [from, to).
  TREEAVOID_VECTOR void add_directly(std::ptrdiff_t power, std::ptrdiff_t from, std::ptrdiff_t to,
                                     Lanes& sum) const {
    to = std::min({to, a_.end, power + 1 - b_.start});
    std::ptrdiff_t i = std::max({from, a_.start, power + 1 - b_.end});
    Lanes other;  // with two sums, each addition waits half as long for the one before
    for (; i + 1 < to; i += 2) {
      sum.add_product(a_.coefficients[i], b_.coefficients[power - i]);
      other.add_product(a_.coefficients[i + 1], b_.coefficients[power - i - 1]);
    }
    if (i < to) sum.add_product(a_.coefficients[i], b_.coefficients[power - i]);
    sum += other;
  }

  Lanes older_[block];  // the sums over i below the cut, as far as they were known at the start
  LaneSeries a_, b_;
  std::ptrdiff_t shift_, first_ = 0;
  std::ptrdiff_t cut_ = 0;  // in a square, each product with i below it also stands for its twin
};

}  // namespace treeavoid
