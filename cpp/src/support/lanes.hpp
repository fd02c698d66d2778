// Exact arithmetic modulo eight small primes at once, in doubles.
//
// Each prime has a *lane*. A *reduced* value is an integer of at most 2^23 in size, so a sum of 127
// products of two stays below 2^53, where doubles hold every integer. Nothing is ever rounded but
// the quotient in a reduction, and a quotient that is off still leaves the right residue.
#pragma once

#include <algorithm>
#include <cfloat>
#include <span>
#include <stdexcept>
#include <vector>

#include "support/simd.hpp"
#include "treeavoid/support/modular.hpp"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "exact arithmetic in doubles needs them rounded as IEEE 754 says"
#endif

namespace treeavoid {

struct alignas(64) Lanes {
  static constexpr std::size_t count = 8, in_a_vector = simd::width / 8,
                               vectors = count / in_a_vector;

  simd::Doubles values[vectors] = {};

  TREEAVOID_VECTOR static Lanes all(double value) {
    Lanes lanes;
    for (simd::Doubles& own : lanes.values) own += value;
    return lanes;
  }
  TREEAVOID_VECTOR double get(std::size_t lane) const {
    return values[lane / in_a_vector][lane % in_a_vector];
  }
  TREEAVOID_VECTOR void set(std::size_t lane, double value) {
    values[lane / in_a_vector][lane % in_a_vector] = value;
  }

  // These reduce nothing.

  TREEAVOID_VECTOR void operator+=(const Lanes& other) {
    for (std::size_t i = 0; i < vectors; ++i) values[i] += other.values[i];
  }
  TREEAVOID_VECTOR void operator-=(const Lanes& other) {
    for (std::size_t i = 0; i < vectors; ++i) values[i] -= other.values[i];
  }
  TREEAVOID_VECTOR void add_product(const Lanes& a, const Lanes& b) {
    for (std::size_t i = 0; i < vectors; ++i) {
      values[i] = simd::multiply_add(a.values[i], b.values[i], values[i]);
    }
  }
};

/// The arithmetic of Lanes. It takes and gives reduced values, unless a method says otherwise.
class SmallPrimes {
 public:
  /// So many products may be added to a reduced value.
  static constexpr std::ptrdiff_t longest_sum = 120;

  /// From one to eight of small_primes(). The last also fills the lanes that are left.
  TREEAVOID_VECTOR explicit SmallPrimes(std::span<const Residue> primes) {
    for (std::size_t lane = 0; lane < Lanes::count; ++lane) {
      primes_[lane] = primes[std::min(lane, primes.size() - 1)];
      negated_.set(lane, -static_cast<double>(primes_[lane]));
      reciprocals_.set(lane, 1 / static_cast<double>(primes_[lane]));
    }
  }

  /// Throws std::invalid_argument unless the primes can be used here, to divide by 1, ..., most.
  static void check(std::span<const Residue> primes, std::size_t most) {
    const auto serves = [&](Residue prime) { return is_small(prime) && prime > most; };
    if (has_vectors() && std::ranges::all_of(primes, serves)) return;
    throw std::invalid_argument("small primes do not serve for this size, or on this processor");
  }

  /// The i-th group of eight among the primes, and the number of such groups.
  static std::span<const Residue> group(std::span<const Residue> primes, std::size_t i) {
    return primes.subspan(Lanes::count * i,
                          std::min(Lanes::count, primes.size() - Lanes::count * i));
  }
  static std::size_t groups(std::size_t primes) {
    return (primes + Lanes::count - 1) / Lanes::count;
  }

  /// For any integers below 2^53 - 2^24 in size.
  TREEAVOID_VECTOR Lanes reduced(const Lanes& given) const {
    const simd::Doubles rounder = simd::Doubles{} + 0x1.8p52;  // beside it, no fraction has room
    Lanes rest;
    for (std::size_t i = 0; i < Lanes::vectors; ++i) {
      const simd::Doubles quotient =
          simd::multiply_add(given.values[i], reciprocals_.values[i], rounder) - rounder;
      rest.values[i] = simd::multiply_add(quotient, negated_.values[i], given.values[i]);
    }
    return rest;
  }

  TREEAVOID_VECTOR Lanes constant(std::int64_t value) const {
    Lanes sum = Lanes::all(static_cast<double>(value & 0xffffff));
    sum.add_product(reduced(Lanes::all(static_cast<double>(value >> 24))), Lanes::all(0x1p24));
    return reduced(sum);
  }

  TREEAVOID_VECTOR Lanes multiply(const Lanes& a, const Lanes& b) const {
    Lanes product;
    product.add_product(a, b);
    return reduced(product);
  }

  /// x[0] y[0] + x[1] y[-1] + ... over `count` terms.
  TREEAVOID_VECTOR Lanes convolve(const Lanes* x, const Lanes* y, std::size_t count) const {
    Lanes sum;
    for (std::size_t i = 0; i < count; ++i) {
      if (i % longest_sum == longest_sum - 1) sum = reduced(sum);
      sum.add_product(x[i], *(y - i));
    }
    return reduced(sum);
  }

  /// 1 / 1, ..., 1 / most at the indices 1, ..., most.
  TREEAVOID_VECTOR std::vector<Lanes> inverses(std::size_t most) const {
    std::vector<Lanes> all(most + 1, Lanes::all(1));
    for (std::size_t i = 2; i <= most; ++i) {
      for (std::size_t lane = 0; lane < Lanes::count; ++lane) {
        all[i].set(lane,
                   -static_cast<double>(primes_[lane] / i) * all[primes_[lane] % i].get(lane));
      }
      all[i] = reduced(all[i]);
    }
    return all;
  }

  /// Writes the residues, from 0 to the prime, of the first lanes.
  TREEAVOID_VECTOR void write(const Lanes& value, std::size_t lanes, Residue* out) const {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const double own = value.get(lane);
      out[lane] = static_cast<Residue>(own < 0 ? own - negated_.get(lane) : own);
    }
  }

 private:
  Lanes negated_, reciprocals_;
  Residue primes_[Lanes::count];
};

}  // namespace treeavoid
