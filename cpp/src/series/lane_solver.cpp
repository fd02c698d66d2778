#include "lane_solver.hpp"

#include <bit>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

constexpr std::ptrdiff_t block_length = OnlineProduct::block;

/// Each series is followed by a block of zeros. An odd length spreads them over the cache.
std::size_t room_for(Plan::Powers powers) { return (powers.end + block_length) | 1; }

/// From the values at 0, 1, 2, ... to Newton's form, or from that to the coefficients. The entries
/// are reduced only when they could grow too large.
void transform_line(std::span<Lanes> line, bool expanding, const SmallPrimes& primes,
                    std::span<const Lanes> inverses) {
  double growth = 1;  // since the entries were reduced, to 2^23; with 2^29 they stay below 2^53
  const auto allow_growth = [&](double factor) {
    if ((growth *= factor) <= 0x1p29) return;
    for (Lanes& value : line) value = primes.reduced(value);
    growth = factor;
  };
  if (expanding) {
    for (std::size_t j = line.size() - 1; j-- > 1;) {
      allow_growth(static_cast<double>(j + 1));
      const Lanes factor = Lanes::all(-static_cast<double>(j));
      for (std::size_t a = j; a + 1 < line.size(); ++a) line[a].add_product(factor, line[a + 1]);
    }
    for (Lanes& value : line) value = primes.reduced(value);
    return;
  }
  Lanes over_factorial = Lanes::all(1);
  for (std::size_t j = 1; j < line.size(); ++j) {
    allow_growth(2);
    for (std::size_t a = line.size() - 1; a >= j; --a) line[a] -= line[a - 1];
  }
  for (std::size_t j = 1; j < line.size(); ++j) {
    over_factorial = primes.multiply(over_factorial, inverses[j]);
    line[j] = primes.multiply(primes.reduced(line[j]), over_factorial);
  }
}

}  // namespace

double LaneSolver::bytes(const Plan& plan) {
  std::size_t sum = 0;
  for (const int unknown : plan.order) {
    const auto u = static_cast<std::size_t>(unknown);
    sum += sizeof(Lanes) * room_for(plan.powers[u]);
    for (const Term& term : plan.system[u]) sum += term.b >= 0 ? sizeof(Product) : sizeof(Multiple);
  }
  return static_cast<double>(sum);
}

LaneSolver::LaneSolver(const Plan& plan, std::size_t terms, const SmallPrimes& primes, Model model)
    : primes_(primes),
      plan_(plan),
      terms_(static_cast<std::ptrdiff_t>(terms)),
      series_(plan.system.size() + 1) {
  std::size_t length = block_length + room_for({0, 1});
  for (const int u : plan.order) length += room_for(plan.powers[static_cast<std::size_t>(u)]);
  table_.resize(length);
  series_[0] = {&table_[block_length], 0, 1};
  *series_[0].coefficients = Lanes::all(1);
  Lanes* next = series_[0].coefficients + room_for({0, 1});
  for (const int unknown : plan.order) {
    const auto u = static_cast<std::size_t>(unknown);
    const auto [start, end] = plan.powers[u];
    series_[u + 1] = {next, static_cast<std::ptrdiff_t>(start), static_cast<std::ptrdiff_t>(end)};
    next += room_for(plan.powers[u]);
  }
  if (model != Model::yule) return;
  inverses_ = primes.inverses(terms);
  factorials_.push_back(Lanes::all(1));
  for (std::int64_t n = 1; n < terms_; ++n) {
    factorials_.push_back(primes.multiply(factorials_.back(), primes.constant(n)));
  }
}

void LaneSolver::set_up(std::span<const std::int64_t> weights) {
  const auto of = [&](int unknown) { return series_[static_cast<std::size_t>(unknown + 1)]; };
  const auto is_zero = [](LaneSeries series) { return series.start >= series.end; };
  rows_.clear();
  for (const int unknown : plan_.order) {
    if (is_zero(of(unknown))) continue;
    Row& row = rows_.emplace_back(Row{of(unknown), false, {}, {}, {}});
    for (const Term& term : plan_.system[static_cast<std::size_t>(unknown)]) {
      row.integrates |= term.shift > 0 && !inverses_.empty();
      if (is_zero(of(term.a)) || is_zero(of(term.b))) continue;
      if (term.coefficient == 1 && term.marks == 0 && term.shift == 0 && term.b < 0) {
        row.plain.push_back(of(term.a));
        continue;
      }
      Lanes scale = primes_.constant(term.coefficient);
      for (std::uint64_t marks = term.marks; marks != 0; marks &= marks - 1) {
        const auto y = static_cast<std::size_t>(std::countr_zero(marks));
        scale = primes_.multiply(scale, primes_.constant(weights[y]));
      }
      if (term.b < 0) {
        row.multiples.push_back({scale, of(term.a), term.shift});
      } else {
        row.products.push_back({scale, OnlineProduct(of(term.a), of(term.b), term.shift)});
      }
    }
  }
}

inline Lanes LaneSolver::value_of(const Row& row, std::ptrdiff_t n) const {
  Lanes sum;  // beside the products, it has room for 2^25 plain terms
  for (const LaneSeries& source : row.plain) {
    if (n < source.end) sum += source.coefficients[n];
  }
  std::ptrdiff_t added = 0;
  const auto add_product = [&](const Lanes& a, const Lanes& b) {
    if (++added == SmallPrimes::longest_sum) {
      sum = primes_.reduced(sum);
      added = 0;
    }
    sum.add_product(a, b);
  };
  for (const auto& [scale, source, shift] : row.multiples) {
    if (n >= shift && n - shift < source.end) add_product(scale, source.coefficients[n - shift]);
  }
  for (const auto& [scale, product] : row.products) {
    add_product(scale, product.coefficient(primes_, n));
  }
  sum = primes_.reduced(sum);
  return row.integrates && n > 0 ? primes_.multiply(sum, inverses_[static_cast<std::size_t>(n)])
                                 : sum;
}

void LaneSolver::solve_block(std::ptrdiff_t first) {
  std::erase_if(rows_, [&](const Row& row) { return row.series.end <= first; });
  for (const Row& row : rows_) std::fill_n(row.series.coefficients + first, block_length, Lanes{});
  for (Row& row : rows_) {
    poll(static_cast<std::size_t>(block_length * first) * row.products.size() + 256);
    std::erase_if(row.products, [&](const Product& own) { return own.product.end() <= first; });
    simd::run([&] {
      for (Product& own : row.products) own.product.start_block(primes_, first);
    });
  }
  simd::run([&] {
    for (std::ptrdiff_t n = first; n < first + block_length; ++n) {
      for (const Row& row : rows_) {
        if (row.series.start <= n && n < row.series.end) {
          row.series.coefficients[n] = value_of(row, n);
        }
      }
    }
  });
}

void LaneSolver::solve(std::span<const std::int64_t> weights) {
  set_up(weights);
  for (std::ptrdiff_t first = 0; first < terms_; first += block_length) solve_block(first);
}

Lanes LaneSolver::coefficient(int unknown, std::size_t n) const {
  const LaneSeries series = series_[static_cast<std::size_t>(unknown + 1)];
  if (static_cast<std::ptrdiff_t>(n) >= series.end) return {};
  return factorials_.empty() ? series.coefficients[n]
                             : primes_.multiply(series.coefficients[n], factorials_[n]);
}

void interpolate(const Grid& grid, const SmallPrimes& primes, std::span<const Lanes> inverses,
                 std::span<Lanes> values) {
  std::vector<Lanes> line;
  for (const bool expanding : {false, true}) {
    grid.each_line(values.size(), [&](std::span<const std::uint32_t> points) {
      line.resize(points.size());
      simd::run([&] {
        for (std::size_t a = 0; a < points.size(); ++a) line[a] = values[points[a]];
        transform_line(line, expanding, primes, inverses);
        for (std::size_t a = 0; a < points.size(); ++a) values[points[a]] = line[a];
      });
    });
  }
}

unsigned threads_within_memory(double bytes, std::string_view what) {
  require(Limit::memory, bytes, what);
  const double room = static_cast<double>(limit(Limit::memory)) / std::max(bytes, 1.0);
  return static_cast<unsigned>(std::min<double>(cores(), room));
}

}  // namespace treeavoid
