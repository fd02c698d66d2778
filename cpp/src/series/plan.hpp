// A system, rewritten so that solving it takes fewer and shorter products.
#pragma once

#include <vector>

#include "treeavoid/series/series.hpp"

namespace treeavoid {

struct Plan {
  /// Below the wanted number of terms, an unknown is 0 outside these powers of x.
  struct Powers {
    std::size_t start, end;
  };

  System system;               // with the given unknowns first, and the same series for them
  std::vector<int> order;      // of the unknowns that are needed, as they can be solved
  std::vector<Powers> powers;  // by unknown
};

/// For so many terms of the `wanted` unknowns of a checked system. Products that share a factor on
/// either side become one, and a product of two nearly equal sums becomes a square.
Plan plan_for(const System& system, std::span<const int> wanted, std::size_t terms);

}  // namespace treeavoid
