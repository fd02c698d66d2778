// The coefficient of x^m in a symmetric F is the Hall product <F, h_m1 h_m2 ...>. If no
// multiplicity passes s, the h's hold only the power sums p_1, ..., p_s, so the others may be 0.
// Both sides are homogeneous, so p_1 may be 1. They are evaluated on a grid of p_2, ..., p_s, which
// for F is one inversion of a series in one variable, and then interpolated.
#include <algorithm>

#include "fields.hpp"
#include "treeavoid/series/interpolation.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/words/words.hpp"

namespace treeavoid {
namespace {

std::uint32_t most_copies(const WordFamily& family) {
  return family.multiplicities.empty() ? 1 : family.multiplicities[0];
}

std::vector<std::uint32_t> axis_weights(const WordFamily& family) {
  std::vector<std::uint32_t> weights;
  for (std::uint32_t k = 2; k <= most_copies(family); ++k) weights.push_back(k);
  return weights;
}

class PowerSums final : public WordMethod {
 public:
  explicit PowerSums(WordFamily family)
      : family_(std::move(family)),
        length_(family_.length()),
        grid_(axis_weights(family_), length_) {
    std::uint32_t length = 0;
    for (std::size_t i = 0; i <= family_.multiplicities.size(); ++i) {
      if (i >= family_.fewest) lengths_.push_back(length);
      if (i < family_.multiplicities.size()) length += family_.multiplicities[i];
    }
  }

  std::vector<Residue> run(std::span<const Residue> c, Modulus modulus) const override {
    OnePrime field(modulus, grid_, length_);
    return run_in(field, c);
  }

  std::vector<Residue> run_in_lanes(std::span<const std::int64_t> c,
                                    std::span<const Residue> moduli) const override {
    EightPrimes field(moduli, grid_, length_);
    std::vector<Lanes> weights;
    for (const std::int64_t weight : c) weights.push_back(field.constant(weight));
    const auto values = run_in(field, weights);
    std::vector<Residue> result(values.size() * moduli.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      field.write(values[i], moduli.size(), &result[i * moduli.size()]);
    }
    return result;
  }

 private:
  template <class Field>
  using Values = std::vector<typename Field::Value>;

  /// For each row, F and the product of the h's, at the points of the grid that the row needs.
  template <class Field>
  struct Sides {
    std::vector<Values<Field>> words, content;
  };

  template <class Field>
  Sides<Field> evaluated(Field& field, std::span<const typename Field::Value> c) const {
    const std::size_t s = most_copies(family_), letters = family_.multiplicities.size();
    const auto one = field.constant(1);
    Sides<Field> sides;
    for (const std::uint32_t length : lengths_) sides.words.emplace_back(grid_.points_to(length));
    sides.content = sides.words;
    Values<Field> p(s + 1, one), signed_p(p), h(p), e(length_ + 1, one), d(e);
    // Newton's identities: j e_j is the sum of -(-1)^k p_k e_(j-k), and j h_j that of p_k h_(j-k).
    const auto newton = [&](const Values<Field>& sums, Values<Field>& series) {
      for (std::size_t j = 1; j < series.size(); ++j) {
        series[j] = field.multiply(field.convolve(&sums[1], &series[j - 1], std::min(j, s)),
                                   field.inverse(j));
      }
    };
    const auto evaluate = [&](std::size_t point) {
      for (std::size_t k = 2; k <= s; ++k) {
        const std::int64_t coordinate = grid_.coordinate(point, k - 2);
        p[k] = field.constant(coordinate);
        signed_p[k] = field.constant(k % 2 == 1 ? coordinate : -coordinate);
      }
      newton(p, h);
      newton(signed_p, e);
      for (std::size_t j = 1; j <= length_; ++j) d[j] = field.multiply(c[j], e[j]);
      const auto* f = field.geometric(d);
      auto product = one;
      for (std::size_t i = 0; i <= letters; ++i) {
        const std::size_t row = i - family_.fewest;
        if (i >= family_.fewest && point < sides.words[row].size()) {
          sides.words[row][point] = f[lengths_[row]];
          sides.content[row][point] = product;
        }
        if (i < letters) product = field.multiply(product, h[family_.multiplicities[i]]);
      }
    };
    for (std::size_t point = 0; point < grid_.points(); ++point) {
      poll(16 * length_);
      Field::run([&] { evaluate(point); });
    }
    return sides;
  }

  /// The products of power sums are orthogonal, and p_1^a1 p_2^a2 ... has the square a1! 2^a2 a2!
  /// ...
  template <class Field>
  Values<Field> run_in(Field& field, std::span<const typename Field::Value> c) const {
    const auto factors = [&](std::size_t k) {  // k^a a!
      Values<Field> all(length_ / k + 1, field.constant(1));
      for (std::size_t a = 1; a < all.size(); ++a) {
        all[a] = field.multiply(all[a - 1], field.constant(static_cast<std::int64_t>(k * a)));
      }
      return all;
    };
    Values<Field> norm(grid_.points(), field.constant(1)), result;
    for (std::size_t k = 2; k <= most_copies(family_); ++k) {
      const auto own = factors(k);
      for (std::size_t point = 0; point < norm.size(); ++point) {
        norm[point] = field.multiply(norm[point], own[grid_.coordinate(point, k - 2)]);
      }
    }
    const auto factorial = factors(1);
    Sides<Field> sides = evaluated(field, c);
    for (std::size_t row = 0; row < lengths_.size(); ++row) {
      Values<Field>&words = sides.words[row], &content = sides.content[row];
      field.interpolate(words);
      field.interpolate(content);
      Field::run([&] {
        for (std::size_t point = 0; point < words.size(); ++point) {
          const auto square =
              field.multiply(norm[point], factorial[lengths_[row] - grid_.weight(point)]);
          words[point] = field.multiply(words[point], square);
        }
        std::ranges::reverse(content);
        result.push_back(field.convolve(words.data(), &content.back(), words.size()));
      });
    }
    return result;
  }

  WordFamily family_;
  std::uint32_t length_;
  Grid grid_;
  std::vector<std::uint32_t> lengths_;  // of the words of each row
};

}  // namespace

WordCost power_sums_cost(const WordFamily& family) {
  const std::uint32_t length = family.length(), s = most_copies(family);
  std::vector<double> points(length + 1, 1);  // up to each weight
  for (std::uint32_t k = 2; k <= s && points[length] < 1e18; ++k) {
    poll(length);
    for (std::size_t weight = k; weight <= length; ++weight) points[weight] += points[weight - k];
  }
  double stored = 0;
  for (std::size_t i = 0, weight = 0; i <= family.multiplicities.size(); ++i) {
    if (i >= family.fewest) stored += points[weight];
    if (i < family.multiplicities.size()) weight += family.multiplicities[i];
  }
  const double n = length, side = s > 1 ? n / 2 + 1 : 1;
  return {points[length] * n * (n / 2 + 30) + stored * (n + 40 * s),
          16 * stored + (40 + 16.0 * s) * points[length] + 16 * side * side};
}

std::unique_ptr<WordMethod> power_sums(WordFamily family) {
  return std::make_unique<PowerSums>(std::move(family));
}

}  // namespace treeavoid
