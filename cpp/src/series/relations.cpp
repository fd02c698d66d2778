#include "treeavoid/series/relations.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

// Any numbers serve that have nothing to do with the input. These are digits of pi and of e.
constexpr Residue first_point = 314'159'265'358'979'323, mixing_factor = 271'828'182'845'904'523;

/// A point, which keeps its powers so that each value is one sum of products.
class Point {
 public:
  Point(Residue x, Modulus modulus) : modulus_(modulus), powers_{1, x} {}

  Residue value_of(const ModularPolynomial& polynomial) {
    while (powers_.size() < polynomial.size()) {
      const std::size_t n = powers_.size();
      powers_.push_back(modulus_.multiply(powers_[n / 2], powers_[n - n / 2]));
    }
    Sum sum;
    sum.add_products<1>(polynomial.data(), powers_.data(), polynomial.size());
    return sum.reduced(modulus_);
  }

  /// Multiplies the polynomial by the one of degree 1 that vanishes here.
  void make_root_of(ModularPolynomial& polynomial) const {
    if (polynomial.empty()) return;
    const ModularPolynomial before = polynomial;
    polynomial.insert(polynomial.begin(), 0);
    modulus_.add_multiple(polynomial.data(), before, modulus_.subtract(0, powers_[1]));
  }

 private:
  Modulus modulus_;
  std::vector<Residue> powers_;
};

/// Subtracts from `to` that multiple of `from` which makes its error 0.
void cancel_error(ModularPolynomial& to, Residue error, const ModularPolynomial& from,
                  Residue inverse_of_its_error, Modulus modulus) {
  if (error == 0) return;
  to.resize(std::max(to.size(), from.size()));
  const Residue factor = modulus.multiply(modulus.subtract(0, error), inverse_of_its_error);
  modulus.add_multiple(to.data(), from, factor);
}

/// The points come in pairs x and -x, which share the work of evaluating.
Residue point_number(std::size_t n, Modulus modulus) {
  const Residue x = first_point + n / 2;
  return n % 2 == 0 ? x : modulus.subtract(0, x);
}

/// A polynomial as even(x^2) + x odd(x^2).
struct Halves {
  ModularPolynomial even, odd;

  explicit Halves(const ModularPolynomial& polynomial) {
    for (std::size_t i = 0; i < polynomial.size(); ++i) {
      (i % 2 == 0 ? even : odd).push_back(polynomial[i]);
    }
  }
};

using Matrix = std::vector<std::vector<Residue>>;

/// At x and at -x. A vector is a column, and the last row has the denominators.
std::array<Matrix, 2> values_at(Residue x, const std::vector<std::vector<Halves>>& rows,
                                Modulus modulus) {
  Point square(modulus.multiply(x, x), modulus);
  std::array<Matrix, 2> both{Matrix(rows.size()), Matrix(rows.size())};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (Matrix& matrix : both) matrix[i].reserve(rows[i].size());
    for (const Halves& entry : rows[i]) {
      const Residue even = square.value_of(entry.even);
      const Residue odd = modulus.multiply(x, square.value_of(entry.odd));
      both[0][i].push_back(modulus.add(even, odd));
      both[1][i].push_back(modulus.subtract(even, odd));
    }
  }
  return both;
}

/// The values of the a_k at a point, divided by that of the last. Empty if there are none.
std::vector<Residue> relation_in(Matrix rows, Modulus modulus) {
  const std::vector<Residue> denominators = std::move(rows.back());
  rows.pop_back();
  const std::size_t last = denominators.size() - 1;
  // Gauss-Jordan elimination on the numerators.
  for (std::size_t k = 0; k < last; ++k) {
    std::size_t pivot = k;
    while (pivot < rows.size() && rows[pivot][k] == 0) ++pivot;
    if (pivot >= rows.size()) return {};
    std::swap(rows[k], rows[pivot]);
    const Residue inverse = modulus.inverse(rows[k][k]);
    const std::span<Residue> tail = std::span(rows[k]).subspan(k);
    for (Residue& entry : tail) entry = modulus.multiply(entry, inverse);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (i != k) modulus.add_multiple(&rows[i][k], tail, modulus.subtract(0, rows[i][k]));
    }
  }
  for (std::size_t i = last; i < rows.size(); ++i) {
    if (rows[i][last] != 0) return {};
  }
  const Residue scale = modulus.subtract(0, modulus.inverse(denominators[last]));
  std::vector<Residue> values(last + 1, 1);
  for (std::size_t k = 0; k < last; ++k) {
    values[k] = modulus.multiply(modulus.multiply(rows[k][last], denominators[k]), scale);
  }
  return values;
}

/// The fraction of least degree that has given values, by the iteration of Beckermann and Labahn.
class RationalInterpolation {
 public:
  struct Fraction {
    ModularPolynomial numerator, denominator;
    std::size_t size() const { return std::max(numerator.size(), denominator.size()); }
  };

  explicit RationalInterpolation(Modulus modulus) : modulus_(modulus) {}

  /// Takes one more value. Returns the fraction if it had that value already.
  const Fraction* add(Point& point, Residue value) {
    if (basis_[1].size() < basis_[0].size()) std::swap(basis_[0], basis_[1]);
    auto& [least, other] = basis_;
    const auto error_of = [&](const Fraction& fraction) {
      const Residue wanted = modulus_.multiply(value, point.value_of(fraction.denominator));
      return modulus_.subtract(point.value_of(fraction.numerator), wanted);
    };
    const Residue error = error_of(least), other_error = error_of(other);
    if (error == 0) {
      point.make_root_of(other.numerator);
      point.make_root_of(other.denominator);
      return &least;
    }
    const Residue inverse = modulus_.inverse(error);
    cancel_error(other.numerator, other_error, least.numerator, inverse, modulus_);
    cancel_error(other.denominator, other_error, least.denominator, inverse, modulus_);
    point.make_root_of(least.numerator);
    point.make_root_of(least.denominator);
    return nullptr;
  }

 private:
  Modulus modulus_;
  std::array<Fraction, 2> basis_{Fraction{{1}, {}}, Fraction{{}, {1}}};
};

}  // namespace

std::vector<ModularPolynomial> linear_relation(std::span<const FractionVector> vectors,
                                               Modulus modulus) {
  if (vectors.empty()) return {};
  std::vector<std::vector<Halves>> rows(vectors[0].size());
  std::size_t work = 0;  // at each pair of points
  for (const FractionVector& vector : vectors) {
    if (vector.empty() || vector.size() != rows.size()) {
      throw std::invalid_argument("the vectors differ in length, or have no denominator");
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].emplace_back(vector[i]);
      work += vector[i].size() + 2 * vectors.size();
    }
  }

  std::vector<std::vector<Residue>> values;  // of the quotients, by point
  const auto add_points = [&] {
    const std::size_t first = values.size(), pairs = 2 + first / 16;
    values.resize(first + 2 * pairs);
    parallel_for(pairs, pairs * work < 100'000 ? 1 : 0, [&](std::size_t pair) {
      poll(work);
      const std::size_t n = first + 2 * pair;
      auto [at_x, at_minus_x] = values_at(point_number(n, modulus), rows, modulus);
      values[n] = relation_in(std::move(at_x), modulus);
      values[n + 1] = relation_in(std::move(at_minus_x), modulus);
    });
  };

  // The last a_k is the denominator of a mixture of the quotients.
  RationalInterpolation mixture(modulus);
  const RationalInterpolation::Fraction* found = nullptr;
  for (std::size_t n = 0; !found; ++n) {
    poll(8 * n);
    if (n == values.size()) add_points();
    if (values[n].empty()) return {};
    Point point(point_number(n, modulus), modulus);
    found = mixture.add(point, Point(mixing_factor, modulus).value_of(values[n]));
    if (n % 2 == 1) found = nullptr;  // an even function fits at -x, and that confirms nothing
  }

  // Newton's interpolation gives all the a_k, whose degrees are at most those of the mixture.
  std::vector<ModularPolynomial> relation(vectors.size());
  ModularPolynomial vanishing{1};  // at the points so far
  for (std::size_t n = 0; n < found->size(); ++n) {
    poll(3 * vectors.size() * n);
    Point point(point_number(n, modulus), modulus);
    const Residue denominator = point.value_of(found->denominator);
    const Residue inverse = modulus.inverse(point.value_of(vanishing));
    for (std::size_t k = 0; k < relation.size(); ++k) {
      const Residue wanted = modulus.multiply(values[n][k], denominator);
      const Residue error = modulus.subtract(point.value_of(relation[k]), wanted);
      cancel_error(relation[k], error, vanishing, inverse, modulus);
    }
    point.make_root_of(vanishing);
  }
  return relation;
}

}  // namespace treeavoid
