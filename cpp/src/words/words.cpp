#include "treeavoid/words/words.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "by_occurrences.hpp"
#include "support/lanes.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// c_1 = 1, and c_k = P_k(t) from r on.
std::vector<Residue> cluster_weights(std::uint32_t length, std::uint32_t r, Residue t, Modulus m) {
  std::vector<Residue> c(std::size_t{length} + 2);
  const Residue mark = m.subtract(t, 1);
  Residue window = 1;  // P_(k-1) + ... + P_(k-r+1), but 1 for k = r
  for (std::size_t k = r; k <= length; ++k) {
    c[k] = m.multiply(mark, window);
    window = m.subtract(m.add(k == r ? 0 : window, c[k]), c[k + 1 - r]);
  }
  c[1] = 1;
  return c;
}

}  // namespace

std::vector<Residue> WordMethod::run_in_lanes(std::span<const std::int64_t>,
                                              std::span<const Residue>) const {
  throw std::invalid_argument("this method takes no small primes");
}

std::uint32_t WordFamily::length() const {
  const auto sum = std::accumulate(multiplicities.begin(), multiplicities.end(), std::uint64_t{0});
  if (sum >> 31 != 0) throw LimitError("a word must have fewer than 2^31 letters");
  return static_cast<std::uint32_t>(sum);
}

WordCounter::WordCounter(WordFamily family, std::uint32_t r, bool polynomials, Method method)
    : length_(family.length()), r_(r), rows_(family.multiplicities.size() + 1 - family.fewest) {
  const auto& counts = family.multiplicities;
  if (r < 2 || family.fewest > counts.size() || !std::ranges::is_sorted(counts, std::greater{}) ||
      std::ranges::count(counts, 0u) > 0) {
    throw std::invalid_argument("r must be at least 2, and multiplicities positive and falling");
  }
  // Each copy of the commonest letter lies in a rising run of its own, whose first letter ends no
  // occurrence.
  width_ = polynomials && r <= counts.size() ? length_ - std::max(counts[0], r - 1) + 1 : 1;
  const auto width = static_cast<double>(width_);
  const double shared = 64.0 * length_ + 16 * width * width;
  require(Limit::memory, shared, "counting these words");

  const WordCost plain = fundamental_recurrence_cost(family), fast = power_sums_cost(family);
  const auto fits = [&](WordCost cost) {
    return shared + cost.bytes <= static_cast<double>(limit(Limit::memory));
  };
  const bool by_sums = method != Method::automatic ? method == Method::power_sums
                       : fits(plain) && fits(fast) ? fast.operations < plain.operations
                                                   : fast.bytes < plain.bytes;
  const WordCost cost = by_sums ? fast : plain;
  require(Limit::memory, shared + cost.bytes, "counting these words");
  const double room = static_cast<double>(limit(Limit::memory)) / (shared + cost.bytes);
  threads_ =
      cost.operations * width < 1e5 ? 1 : static_cast<unsigned>(std::min<double>(cores(), room));
  if (by_sums && width_ == 1 && cost.operations > 1e5 && uses_vectors()) {
    threads_in_lanes_ = static_cast<unsigned>(std::min<double>(cores(), room / Lanes::count));
  }
  method_ = by_sums ? power_sums(std::move(family)) : fundamental_recurrence(std::move(family));
}

std::vector<Residue> WordCounter::residues(std::span<const Residue> moduli) const {
  if (prefers_small_primes() && !moduli.empty() && is_small(moduli[0])) {
    SmallPrimes::check(moduli, length_);
    std::vector<std::int64_t> c;  // at t = 0 each is 0, 1 or -1
    for (const Residue weight : cluster_weights(length_, r_, 0, {primes(1)[0]})) {
      c.push_back(weight <= 1 ? static_cast<std::int64_t>(weight) : -1);
    }
    std::vector<Residue> result(rows_ * moduli.size());
    parallel_for(SmallPrimes::groups(moduli.size()), threads_in_lanes_, [&](std::size_t i) {
      const auto group = SmallPrimes::group(moduli, i);
      const auto values = method_->run_in_lanes(c, group);
      for (std::size_t row = 0; row < rows_; ++row) {
        std::copy_n(&values[row * group.size()], group.size(),
                    &result[row * moduli.size() + Lanes::count * i]);
      }
    });
    return result;
  }
  return from_values_in_t(rows_, width_, moduli, threads_, [&](Residue t, Modulus modulus) {
    return method_->run(cluster_weights(length_, r_, t, modulus), modulus);
  });
}

}  // namespace treeavoid
