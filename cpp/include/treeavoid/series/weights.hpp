// Upper bounds for the counts of a system, which satisfy it as inequalities.
//
// A *weight* is such a bound, for one unknown and one size. A *split* is one way to share that size
// between the two factors of a term in the unknown's row.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "treeavoid/series/series.hpp"

namespace treeavoid {

/// mantissa * 2^exponent, where the mantissa is 0 or has its top bit set.
struct Weight {
  static constexpr std::int32_t none = -(1 << 29);  // the exponent of the weight 0

  std::uint32_t mantissa = 0;
  std::int32_t exponent = none;
};

/// The sampler measures a weight from quick_weights() in units of 2^(exponent - spare_bits). The
/// weight is large enough for the product of each split to be rounded up by one such unit.
constexpr std::int32_t spare_bits = 28;

/// The same system in the form that quick_weights() needs, which that of a class of trees has
/// already. A row with products is then of one of two kinds:
/// - none of its products has an x;
/// - each of its products has x once, and its only other term is a constant.
System with_simple_products(System system);

/// For the series 1 and then each unknown of such a system, a weight for each size below
/// `terms`. Each is at least the sum of the products that make it up, but may be 0 where no tree of
/// the last size needs it. Nothing is returned if the counts are too far from geometric.
/// O(products * terms * log^2 terms).
std::optional<std::vector<Weight>> quick_weights(const System& system, std::size_t terms);

}  // namespace treeavoid
