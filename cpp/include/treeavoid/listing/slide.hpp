#pragma once

#include <cstdint>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

/// A *slide* is a run of rotations of one vertex in one direction (Gregor, Muetze and Namrata,
/// Section 4.1). It goes up if `steps` is positive, and down if it is negative. No slide leads to
/// the first tree of a listing, so there `vertex` is 0.
struct Slide {
  Label vertex = 0;
  std::int32_t steps = 0;
  bool operator==(const Slide&) const = default;
};

}  // namespace treeavoid
