// Arithmetic modulo primes below 2^60.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace treeavoid {

using Residue = std::uint64_t;
__extension__ using Wide = unsigned __int128;

/// The `count` largest primes below 2^60, from the largest down. All exceed 2^59.
std::vector<Residue> primes(std::size_t count);

/// The `count` largest primes below 2^24, from the largest down. Vector code works modulo eight of
/// these *small* primes at a time. `count` may be at most 60,000, so that all exceed 2^23.9.
std::vector<Residue> small_primes(std::size_t count);
inline bool is_small(Residue prime) { return prime >> 24 == 0; }

/// Arithmetic modulo p, which must be less than 2^60 by at most 2^32, as those of primes() are.
struct Modulus {
  Residue p;

  /// Computes value % p without a division. Since 2^60 is congruent to the small `gap`, each of
  /// three rounds replaces the bits from 60 on by their product with the gap.
  Residue reduce(Wide value) const {
    constexpr Residue top = Residue{1} << 60;
    const Residue gap = top - p;
    const auto low = [](Wide v) { return static_cast<Residue>(v) & (top - 1); };
    value = (value >> 60) * gap + low(value);                            // below 2^101
    value = Wide{static_cast<Residue>(value >> 60)} * gap + low(value);  // below 2^74
    const Residue rest = static_cast<Residue>(value >> 60) * gap + low(value);
    return rest >= p ? rest - p : rest;
  }
  Residue add(Residue a, Residue b) const { return a + b >= p ? a + b - p : a + b; }
  Residue subtract(Residue a, Residue b) const { return a >= b ? a - b : a + p - b; }
  Residue multiply(Residue a, Residue b) const { return reduce(Wide{a} * b); }
  Residue power(Residue base, std::uint64_t exponent) const;
  Residue inverse(Residue a) const { return power(a, p - 2); }
  Residue from_signed(std::int64_t a) const {
    const auto rest = a % static_cast<std::int64_t>(p);
    return static_cast<Residue>(rest) + (rest < 0 ? p : 0);
  }

  /// Adds factor * from[i] to each to[i], by Shoup's multiplication: `share` is factor / p as a
  /// fraction of 64 bits, from which one product estimates each quotient by p.
  void add_multiple(Residue* to, std::span<const Residue> from, Residue factor) const {
    const Residue prime = p;  // a copy, which the stores cannot change
    const auto share = static_cast<Residue>((Wide{factor} << 64) / prime);
    for (std::size_t i = 0; i < from.size(); ++i) {
      const auto quotient = static_cast<Residue>((Wide{share} * from[i]) >> 64);
      Residue sum = to[i] + factor * from[i] - quotient * prime;  // below 3p
      // A difference that would be negative wraps around, and so is not the minimum.
      sum = std::min(sum, sum - 2 * prime);
      to[i] = std::min(sum, sum - prime);
    }
  }
};

/// A sum of products of residues, which is reduced only when it is read.
class Sum {
 public:
  void add(Wide value) {
    low_ += value;
    high_ += low_ < value;  // the carry
  }

  /// Adds a[0] * b[0] + a[1] * b[Step] + ... over `count` terms.
  template <int Step>
  void add_products(const Residue* a, const Residue* b, std::size_t count) {
    while (count > 0) {
      const auto run = static_cast<std::ptrdiff_t>(std::min<std::size_t>(count, 256));
      Wide even = 0, odd = 0;  // 256 products of 120 bits fit
      std::ptrdiff_t i = 0;
#pragma GCC unroll 2
      for (; i + 1 < run; i += 2) {
        even += Wide{a[i]} * b[Step * i];
        odd += Wide{a[i + 1]} * b[Step * (i + 1)];
      }
      if (i < run) even += Wide{a[i]} * b[Step * i];
      add(even + odd);
      count -= static_cast<std::size_t>(run);
      if (count > 0) {
        a += run;
        b += Step * run;
      }
    }
  }

  Residue reduced(Modulus m) const {
    if (high_ == 0) [[likely]]
      return m.reduce(low_);
    const Wide upper = m.reduce((Wide{high_} << 64) | (low_ >> 64));
    return m.reduce((upper << 64) | static_cast<Residue>(low_));
  }

 private:
  Wide low_ = 0;
  std::uint64_t high_ = 0;
};

}  // namespace treeavoid
