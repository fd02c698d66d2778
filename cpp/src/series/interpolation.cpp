#include "treeavoid/series/interpolation.hpp"

#include <algorithm>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/interner.hpp"

namespace treeavoid {

Grid::Grid(std::vector<std::uint32_t> weights, std::uint32_t most)
    : weights_(std::move(weights)), lines_(axes()) {
  Interner<std::uint32_t> found(axes());
  std::vector<std::uint32_t> point(axes()), last_axis{0};
  found.number(point.data());
  weight_.push_back(0);
  // A point arises once: from the point below it on its last axis that is not 0.
  std::vector<std::size_t> begin{0, 1};  // of each weight
  for (std::uint32_t weight = 1; weight <= most; ++weight) {
    for (std::uint32_t axis = 0; axis < axes(); ++axis) {
      if (weights_[axis] > weight) continue;
      for (auto i = begin[weight - weights_[axis]]; i < begin[weight - weights_[axis] + 1]; ++i) {
        poll(8);
        if (last_axis[i] > axis) continue;
        std::copy_n(found[static_cast<std::uint32_t>(i)], axes(), point.data());
        longest_ = std::max(longest_, ++point[axis] + 1);
        found.number(point.data());
        weight_.push_back(weight);
        last_axis.push_back(axis);
      }
    }
    begin.push_back(points());
  }
  coordinates_.assign(found[0], found[0] + points() * axes());
  for (std::size_t axis = 0; axis < axes(); ++axis) {
    for (std::uint32_t start = 0; start < points(); ++start) {
      poll(32);
      if (coordinate(start, axis) != 0) continue;
      std::copy_n(found[start], axes(), point.data());
      for (auto weight = weight_[start]; weight <= most; weight += weights_[axis], ++point[axis]) {
        lines_[axis].push_back(found.number(point.data()));
      }
    }
  }
}

std::size_t Grid::points_to(std::uint32_t weight) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(weight_, weight) - weight_.begin());
}

void Grid::each_line(std::size_t points,
                     const std::function<void(std::span<const std::uint32_t>)>& visit) const {
  const std::uint32_t most = weight_[points - 1], top = weight_.back();
  for (std::size_t axis = 0; axis < axes(); ++axis) {
    const std::span lines(lines_[axis]);
    for (std::size_t at = 0; at < lines.size() && lines[at] < points;) {
      const std::uint32_t start = weight_[lines[at]];
      const std::size_t length = (most - start) / weights_[axis] + 1;
      poll(length * length);
      visit(lines.subspan(at, length));
      at += (top - start) / weights_[axis] + 1;
    }
  }
}

std::vector<Residue> inverses(std::size_t most, Modulus modulus) {
  std::vector<Residue> result(most + 1, 1);
  for (std::size_t i = 2; i <= most; ++i) {
    result[i] = modulus.multiply(modulus.p - modulus.p / i, result[modulus.p % i]);
  }
  return result;
}

Interpolator::Interpolator(const Grid& grid, Modulus modulus) : grid_(grid), modulus_(modulus) {
  const std::size_t side = grid.longest();
  const auto inverse = inverses(side, modulus);
  differences_.resize(side * side);  // [a][j] = (-1)^(a-j) / (j! (a-j)!)
  expansions_.resize(side * side);   // [a][j] = the coefficient of x^a in x (x-1) ... (x-j+1)
  differences_[0] = expansions_[0] = 1;
  for (std::size_t j = 1; j < side; ++j) {
    poll(8 * j);
    for (std::size_t a = 0; a <= j; ++a) {
      const Residue* above = &differences_[(j - 1) * side];
      differences_[j * side + a] =
          modulus.multiply(modulus.subtract(a > 0 ? above[a - 1] : 0, above[a]), inverse[j]);
      expansions_[a * side + j] =
          modulus.subtract(a > 0 ? expansions_[(a - 1) * side + j - 1] : 0,
                           modulus.multiply(expansions_[a * side + j - 1], j - 1));
    }
  }
}

void Interpolator::operator()(std::span<Residue> values) const {
  const std::size_t side = grid_.longest();
  std::vector<Residue> line(side);
  for (const bool expanding : {false, true}) {
    grid_.each_line(values.size(), [&](std::span<const std::uint32_t> points) {
      for (std::size_t a = 0; a < points.size(); ++a) line[a] = values[points[a]];
      for (std::size_t a = 0; a < points.size(); ++a) {
        Sum sum;
        if (expanding) {
          sum.add_products<1>(&expansions_[a * side + a], &line[a], points.size() - a);
        } else {
          sum.add_products<1>(&differences_[a * side], line.data(), a + 1);
        }
        values[points[a]] = sum.reduced(modulus_);
      }
    });
  }
}

}  // namespace treeavoid
