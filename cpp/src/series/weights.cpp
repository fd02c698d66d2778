// The weights are convolved as doubles, after a *tilt* by the growth rate has made them level. The
// rate is estimated anew whenever the size has doubled. A poor tilt only makes the bounds loose.
#include "treeavoid/series/weights.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>

#include "convolution.hpp"
#include "needed_sizes.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

constexpr std::size_t near = 32;  // products with a factor of the same block of sizes are direct
constexpr int widest = 400;       // tilted weights lie between 2^-widest and 2^widest
constexpr int rate_bits = 24;     // after the point

struct OutOfRange {};

/// The factor 2^(-rate * size), to a relative error below 2^-46.
class Tilt {
 public:
  Tilt(std::int64_t rate, std::size_t size) {
    static const auto roots = [] {
      std::array<double, rate_bits> all{};  // [i] = 2^(2^(i - rate_bits))
      double root = 2;
      for (std::size_t i = all.size(); i-- > 0;) all[i] = root = std::sqrt(root);
      return all;
    }();
    const std::int64_t logarithm = -rate * static_cast<std::int64_t>(size);
    exponent_ = logarithm >> rate_bits;
    for (auto bits = static_cast<unsigned>(logarithm & ((1 << rate_bits) - 1)); bits != 0;
         bits &= bits - 1) {
      factor_ *= roots[static_cast<std::size_t>(std::countr_zero(bits))];
    }
  }

  double apply(Weight weight) const {
    if (weight.mantissa == 0) return 0;
    const std::int64_t exponent = std::max<std::int64_t>(weight.exponent + exponent_, -widest);
    if (exponent > widest - 33) throw OutOfRange{};
    return weight.mantissa * factor_ * std::bit_cast<double>((exponent + 1023) << 52);
  }

  /// Rounds up to 32 bits.
  Weight undo(double value) const {
    if (value == 0) return {};
    const auto bits = std::bit_cast<std::uint64_t>(value / factor_) + (1 << 21);
    const std::int64_t exponent = static_cast<std::int64_t>(bits >> 52) - 1023 - 31 - exponent_;
    if (std::abs(exponent) > 1 << 28) throw OutOfRange{};
    return {static_cast<std::uint32_t>(bits >> 21) | 1u << 31, static_cast<std::int32_t>(exponent)};
  }

 private:
  double factor_ = 1;
  std::int64_t exponent_;
};

class Weigher {
 public:
  Weigher(const System& system, std::size_t terms)
      : system_(system),
        terms_(terms),
        rows_(system.size()),
        needed_(system, terms - 1),
        current_(system.size()) {
    for (std::size_t u = 0; u < rows_.size(); ++u) {
      Row& row = rows_[u];
      for (const Term& term : system[u]) {
        if (term.b < 0) continue;
        row.products.emplace_back(term.a, term.b);
        row.shift = term.shift;
        factor(term.a).is_factor = factor(term.b).is_factor = true;
      }
      // It covers the tilts, the rounding of the sums, and a spare unit for each split.
      const double parts = static_cast<double>(system[u].size());
      row.margin = 1 + 0x1p-40 + parts * (0x1p-44 + 0x1p-58 * static_cast<double>(terms));
    }
    const auto arrays = std::ranges::count(rows_, true, &Row::is_factor) +
                        std::ranges::count_if(rows_, [](auto& r) { return !r.products.empty(); });
    const double doubles = static_cast<double>(rows_.size() + 1) + static_cast<double>(arrays) + 12;
    require(Limit::memory, 8 * doubles * static_cast<double>(terms), "the table for sampling");
    for (Row& row : rows_) {
      row.tilted.resize(row.is_factor ? terms : 0);
      row.sums.resize(row.products.empty() ? 0 : terms);
    }
    weights_.resize((rows_.size() + 1) * terms);
    weights_[0] = {1u << 31, -31};
  }

  std::vector<Weight> run() {
    for (std::size_t n = 0; n < terms_; ++n) {
      if (n >= near && std::has_single_bit(n)) tilt_anew(n);
      if (n >= near && n % near == 0) add_block_before(n);
      settle(n);
    }
    return std::move(weights_);
  }

 private:
  struct Row {
    std::vector<std::pair<int, int>> products;
    unsigned shift = 0;
    bool is_factor = false;
    double margin = 1;
    std::vector<double> tilted, sums;  // by size; the sums of products from earlier blocks
  };

  Row& factor(int unknown) { return rows_[static_cast<std::size_t>(unknown)]; }
  Weight& weight(std::size_t unknown, std::size_t n) {
    return weights_[(unknown + 1) * terms_ + n];
  }

  /// All products whose sizes sum to n.
  double products_at(const Row& row, std::size_t n) {
    double sum = row.sums[n];
    for (const auto& [first, second] : row.products) {
      const double *a = factor(first).tilted.data(), *b = factor(second).tilted.data();
      double one_way = 0, other_way = 0;
      for (std::size_t i = 0; i <= n % near; ++i) {
        one_way += a[n - i] * b[i];
        other_way += a[i] * b[n - i];
      }
      sum += n < near ? one_way : one_way + other_way;
    }
    return sum;
  }

  void settle(std::size_t n) {
    const Tilt tilt(rate_, n);
    const auto& needed = needed_.next();
    for (std::size_t u = 0; u < rows_.size(); ++u) {
      Row& row = rows_[u];
      poll(near * system_[u].size());
      Weight& own = weight(u, n);
      if (!needed[u]) {
        own = {};
      } else if (row.shift == 0 || n == 0) {
        double sum = row.shift == 0 && !row.products.empty() ? products_at(row, n) : 0;
        for (const Term& term : system_[u]) {
          if (term.b >= 0) continue;
          if (term.shift > 0) {  // only systems of terms have such
            const std::size_t start = static_cast<std::size_t>(term.a + 1) * terms_;
            if (n >= term.shift) sum += tilt.apply(weights_[start + n - term.shift]);
          } else {
            sum += term.a < 0 ? n == 0 : current_[static_cast<std::size_t>(term.a)];
          }
        }
        own = tilt.undo(sum * row.margin);
      }
      current_[u] = tilt.apply(own);
      if (row.is_factor) row.tilted[n] = current_[u];
    }
    // A row with x times a product has no other term but the empty tree, so its next weight is
    // known now.
    for (std::size_t u = 0; u < rows_.size() && n + 1 < terms_; ++u) {
      const Row& row = rows_[u];
      if (row.shift == 1) weight(u, n + 1) = tilt.undo(products_at(row, n) * row.margin);
    }
  }

  /// The largest aligned block that ends at n gives its share to as many sizes from n on.
  void add_block_before(std::size_t n) {
    const std::size_t block = std::size_t{1} << std::countr_zero(n);
    for (Row& row : rows_) {
      for (const auto& [first, second] : row.products) {
        const std::span<const double> a = factor(first).tilted, b = factor(second).tilted;
        const auto out = std::span(row.sums).subspan(n, std::min(block, terms_ - n));
        const auto add = [&](auto x, std::size_t start, auto y, std::size_t y_end) {
          convolver_.add_bound(x.subspan(start, n - start), y.first(y_end), 2 * block, n - start,
                               out);
        };
        if (block < n) {
          add(a, n - block, b, 2 * block);
          add(b, n - block, a, 2 * block);
        } else {  // the two lower halves would add nothing but their error
          add(a, n / 2, b, n);
          add(b, n / 2, a, n / 2);
        }
      }
    }
  }

  struct Peak {
    std::int64_t size = -1, logarithm = 0;  // in units of 2^-rate_bits, roughly
  };

  /// The largest tilted weight of the last eighth of the sizes below `end`.
  Peak peak_before(std::size_t end) {
    Peak peak;
    for (std::size_t u = 0; u < rows_.size(); ++u) {
      for (std::size_t n = end - std::max(end / 8, near / 4); n < end; ++n) {
        const Weight own = weight(u, n);
        const auto size = static_cast<std::int64_t>(n);
        const std::int64_t logarithm = own.exponent * (std::int64_t{1} << rate_bits) +
                                       (own.mantissa >> (31 - rate_bits)) - rate_ * size;
        if (own.mantissa != 0 && (peak.size < 0 || logarithm > peak.logarithm)) {
          peak = {size, logarithm};
        }
      }
    }
    return peak;
  }

  void tilt_anew(std::size_t end) {
    const Peak early = peak_before(end / 2), late = peak_before(end);
    if (early.size < 0 || late.size < 0) return;
    rate_ += (late.logarithm - early.logarithm) / (late.size - early.size);
    for (std::size_t n = 0; n < end; ++n) {
      poll(rows_.size());
      const Tilt tilt(rate_, n);
      for (std::size_t u = 0; u < rows_.size(); ++u) {
        if (rows_[u].is_factor) rows_[u].tilted[n] = tilt.apply(weight(u, n));
      }
    }
  }

  const System& system_;
  std::size_t terms_;
  std::vector<Row> rows_;
  NeededSizes needed_;
  Convolver convolver_;
  std::int64_t rate_ = 0;        // the binary logarithm of the growth rate, times 2^rate_bits
  std::vector<double> current_;  // the tilted weights of the size being settled
  std::vector<Weight> weights_;
};

}  // namespace

System with_simple_products(System system) {
  const auto is_shifted_product = [](const Term& term) { return term.b >= 0 && term.shift > 0; };
  const auto is_as_for_trees = [](const Term& term) {
    return term.b >= 0 ? term.shift == 1 : term.a < 0 && term.shift == 0;
  };
  // The products with one power of x and one symbol become an unknown, which goes before the total.
  const std::size_t total = system.size() - 1;
  for (std::size_t u = 0; u < total; ++u) {
    if (std::ranges::all_of(system[u], is_as_for_trees)) continue;
    std::map<std::pair<unsigned, int>, std::vector<Term>> products;
    for (const Term& term : system[u]) {
      if (is_shifted_product(term)) {
        products[{term.shift, term.symbol}].push_back({.a = term.a, .b = term.b});
      }
    }
    std::erase_if(system[u], is_shifted_product);
    for (auto& [factor, row] : products) {
      const int unknown = static_cast<int>(system.size()) - 1;
      system[u].push_back({.shift = factor.first, .a = unknown, .symbol = factor.second});
      system.insert(system.end() - 1, std::move(row));
    }
  }
  return system;
}

std::optional<std::vector<Weight>> quick_weights(const System& system, std::size_t terms) {
  try {
    return Weigher(system, terms).run();
  } catch (const OutOfRange&) {
    return std::nullopt;
  }
}

}  // namespace treeavoid
