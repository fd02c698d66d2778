// Solves a cluster system with several products at a time. solve() is the plain version.
#include <array>

#include "support/simd.hpp"
#include "treeavoid/series/cluster_system.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

constexpr std::size_t group_size = simd::width / 8;  // the products that go together

/// A residue for each product of a group, as two digits of 30 bits in the halves of a word.
struct alignas(simd::width) Digits {
  std::array<std::uint64_t, group_size> lanes{};
};

constexpr std::uint64_t as_digits(Residue a) { return (a & ((1 << 30) - 1)) | (a >> 30) << 32; }

/// Sums of words, which lose nothing: the upper halves are also summed by themselves.
struct LaneSums {
  simd::Words wrapped{}, upper{};

  TREEAVOID_VECTOR void add(simd::Words words) {
    wrapped += words;
    upper += words >> 32;
  }

  TREEAVOID_VECTOR Wide operator[](std::size_t lane) const {
    return (Wide{upper[lane]} << 32) + (wrapped[lane] - (upper[lane] << 32));
  }
};

/// a[0] b[0] + a[1] b[-1] + ... in each lane.
TREEAVOID_VECTOR std::array<Residue, group_size> convolve_group(const Digits* a, const Digits* b,
                                                                std::size_t count,
                                                                Modulus modulus) {
  using simd::multiply_lower_halves, simd::Words;
  LaneSums lows, middles, highs;
  while (count > 0) {
    Words low{}, middle{}, high{};
    const std::size_t run = std::min<std::size_t>(count, 8);  // 16 products of 60 bits fit
    for (std::size_t i = 0; i < run; ++i) {
      const auto x = simd::load<Words>(a++), y = simd::load<Words>(b--);
      low += multiply_lower_halves(x, y);
      middle += multiply_lower_halves(x >> 32, y) + multiply_lower_halves(x, y >> 32);
      high += multiply_lower_halves(x >> 32, y >> 32);
    }
    lows.add(low);
    middles.add(middle);
    highs.add(high);
    count -= run;
  }
  const Residue two_to_60 = (Residue{1} << 60) - modulus.p;
  std::array<Residue, group_size> sums;
  for (std::size_t lane = 0; lane < group_size; ++lane) {
    sums[lane] = modulus.reduce(lows[lane] + (middles[lane] << 30) + highs[lane] * two_to_60);
  }
  return sums;
}

/// The factors of a group of products so far, and how many of their first coefficients are all 0.
struct Factors {
  std::vector<Digits> coefficients;
  std::vector<int> unknowns;
  std::size_t zeros = 0;

  void append(const Residue* values) {
    Digits& next = coefficients.emplace_back();
    for (std::size_t lane = 0; lane < unknowns.size(); ++lane) {
      next.lanes[lane] = as_digits(values[unknowns[lane]]);
    }
    const bool were_all_zero = zeros + 1 == coefficients.size();
    if (were_all_zero && next.lanes == Digits().lanes) ++zeros;
  }
};

std::vector<Residue> cluster_series_by_vectors(const System& system, std::size_t terms,
                                               Modulus modulus, Residue u) {
  const auto has_two_terms = [](const auto& row) { return row.size() == 2; };
  const auto clusters = static_cast<std::size_t>(std::ranges::count_if(system, has_two_terms));
  const std::size_t products = system.size() - 1 - clusters;
  require(Limit::memory, 16.0 * static_cast<double>((products + 4) * terms), "the table of counts");
  std::vector<std::array<Factors, 2>> groups((products + group_size - 1) / group_size);
  for (std::size_t i = 0; i < products; ++i) {
    groups[i / group_size][0].unknowns.push_back(system[clusters + i][0].a);
    groups[i / group_size][1].unknowns.push_back(system[clusters + i][0].b);
  }
  for (auto& [a, b] : groups) {
    a.coefficients.reserve(terms);
    b.coefficients.reserve(terms);
  }
  // The coefficients of one power: of the series 1, and then of the unknowns.
  std::vector<Residue> now(system.size() + 4), before(now.size()), series;
  for (std::size_t n = 0; n < terms; ++n) {
    poll(products * n);
    now.swap(before);
    now[0] = n == 0;
    const auto earlier = [&](const Term& term) {
      return before[static_cast<std::size_t>(term.a + 1)];
    };
    for (std::size_t i = 0; i < clusters; ++i) {
      now[1 + i] = modulus.reduce(Wide{u} * earlier(system[i][1]) + earlier(system[i][0]));
    }
    Residue* out = &now[1 + clusters];
    for (auto& [a, b] : groups) {
      a.append(&now[1]);
      b.append(&now[1]);
      std::array<Residue, group_size> sums{};
      if (a.zeros + b.zeros <= n) {
        sums = convolve_group(&a.coefficients[a.zeros], &b.coefficients[n - a.zeros],
                              n + 1 - a.zeros - b.zeros, modulus);
      }
      out = std::ranges::copy(sums, out).out;
    }
    series.push_back(earlier(system.back()[0]));
  }
  return series;
}

}  // namespace

std::vector<Residue> cluster_series(const System& system, std::size_t terms, Modulus modulus,
                                    Residue u) {
  if (uses_vectors()) return cluster_series_by_vectors(system, terms, modulus, u);
  const auto all = solve(system, terms, modulus, {&u, 1});
  return {all.end() - static_cast<std::ptrdiff_t>(terms), all.end()};
}

}  // namespace treeavoid
