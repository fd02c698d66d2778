// From the values of a polynomial in several variables to its coefficients.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "treeavoid/support/modular.hpp"

namespace treeavoid {

/// The integer points a >= 0 with a . weights <= most, by rising weight. They serve both as the
/// places where a polynomial is evaluated and as the exponents of its monomials.
class Grid {
 public:
  Grid(std::vector<std::uint32_t> weights, std::uint32_t most);

  std::size_t axes() const { return weights_.size(); }
  std::size_t points() const { return weight_.size(); }
  std::uint32_t longest() const { return longest_; }
  std::uint32_t weight(std::size_t point) const { return weight_[point]; }
  std::uint32_t coordinate(std::size_t point, std::size_t axis) const {
    return coordinates_[point * axes() + axis];
  }

  /// The number of points of at most this weight.
  std::size_t points_to(std::uint32_t weight) const;

  /// Visits the lines along one axis after another, as far as they lie among the first points,
  /// which must be all of some weight. A line is the numbers of its points.
  void each_line(std::size_t points,
                 const std::function<void(std::span<const std::uint32_t>)>& visit) const;

 private:
  std::vector<std::uint32_t> weights_, weight_, coordinates_;
  std::vector<std::vector<std::uint32_t>> lines_;  // for each axis: its lines, one after another
  std::uint32_t longest_ = 1;
};

class Interpolator {
 public:
  Interpolator(const Grid& grid, Modulus modulus);

  /// Replaces the values at the points up to some weight by the coefficients. It goes through
  /// Newton's form, one axis at a time, in O(points * the sum of the sides).
  void operator()(std::span<Residue> values) const;

 private:
  const Grid& grid_;
  Modulus modulus_;
  std::vector<Residue> differences_, expansions_;  // triangular, in rows of longest()
};

/// 1 / 1, ..., 1 / most at the indices 1, ..., most.
std::vector<Residue> inverses(std::size_t most, Modulus modulus);

}  // namespace treeavoid
