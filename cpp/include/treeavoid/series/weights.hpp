// Upper bounds for the counts of a system, which satisfy it as inequalities.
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

/// A weight from quick_weights() has room for one more unit of 2^(exponent - this) in each split.
constexpr std::int32_t spare_bits = 28;

/// The same system in the form that quick_weights() needs: the products of a row have no x, or they
/// have one x each and are all of it but for a constant. The system of a class of trees has that
/// form.
System with_simple_products(System system);

/// For the series 1 and then each unknown of such a system, a weight for each size below
/// `terms`. Each is at least the sum of the products that make it up, but may be 0 where no tree of
/// the last size needs it. Nothing is returned if the counts are too far from geometric.
/// O(products * terms * log^2 terms).
std::optional<std::vector<Weight>> quick_weights(const System& system, std::size_t terms);

}  // namespace treeavoid
