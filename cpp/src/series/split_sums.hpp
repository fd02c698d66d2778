// The two sums over the splits of a product that a direct weight needs. Each split is a[i] * b[-i].
#pragma once

#include <algorithm>

#include "support/simd.hpp"
#include "treeavoid/series/weights.hpp"

namespace treeavoid {

/// The whole units that a product fills, when a unit has 2^bits.
inline std::uint64_t whole_units(std::uint64_t product, std::int32_t bits) {
  return bits < 64 ? product >> bits : 0;
}

struct Splits {
  const Weight *a, *b;
  std::size_t count;

  /// It is below Weight::none / 2 if all products are 0.
  std::int32_t largest_exponent() const {
    std::int32_t most = Weight::none;
    std::size_t i = uses_vectors() ? largest_by_vectors(most) : 0;
    for (; i < count; ++i) most = std::max(most, a[i].exponent + (b - i)->exponent);
    return most;
  }

  /// Each product that is not 0 takes its whole units of 2^grid, and one more.
  std::uint64_t units(std::int32_t grid) const {
    std::uint64_t sum = 0;
    for (std::size_t i = uses_vectors() ? units_by_vectors(grid, sum) : 0; i < count; ++i) {
      const std::uint64_t product = std::uint64_t{a[i].mantissa} * (b - i)->mantissa;
      if (product != 0) sum += whole_units(product, grid - a[i].exponent - (b - i)->exponent) + 1;
    }
    return sum;
  }

 private:
  // These return how many splits they have done. As a word, a Weight has its exponent on top.
  static constexpr std::size_t at_once = simd::width / sizeof(Weight);

  TREEAVOID_VECTOR simd::Words right_factors(std::size_t i) const {
    return simd::reversed(simd::load<simd::Words>(b - (i + at_once - 1)));
  }

  TREEAVOID_VECTOR std::size_t largest_by_vectors(std::int32_t& most) const {
    using namespace simd;
    Ints largest = Ints{} + most;
    std::size_t i = 0;
    for (; i + at_once <= count; i += at_once) {
      const auto sums = Ints(Unsigned(load<Words>(a + i)) + Unsigned(right_factors(i)));
      largest = sums > largest ? sums : largest;
    }
    for (std::size_t k = 0; k < at_once; ++k) {
      most = std::max(most, std::int32_t{largest[2 * k + 1]});
    }
    return i;
  }

  TREEAVOID_VECTOR std::size_t units_by_vectors(std::int32_t grid, std::uint64_t& sum) const {
    using namespace simd;
    const Unsigned longest_shift = Unsigned{} + 63;
    Words sums{};
    std::size_t i = 0;
    for (; i + at_once <= count; i += at_once) {
      const Words x = load<Words>(a + i), y = right_factors(i),
                  products = multiply_lower_halves(x, y);
      // A shift by 64 or more must give 0. So it is done in two steps, the second of at most 63.
      const Unsigned bits = static_cast<std::uint32_t>(grid - 1) - Unsigned(x) - Unsigned(y);
      sums += products >> 1 >> (Words(bits < longest_shift ? bits : longest_shift) >> 32);
      sums += Words(products == 0);  // which takes back the one more
    }
    for (std::size_t k = 0; k < at_once; ++k) sum += sums[k];
    sum += i;
    return i;
  }
};

}  // namespace treeavoid
