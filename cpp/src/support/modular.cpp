#include "treeavoid/support/modular.hpp"

#include <array>
#include <bit>
#include <stdexcept>

#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

/// Miller and Rabin's test. With the first twelve primes as bases it is exact below 2^64.
bool is_prime(Residue n) {
  constexpr std::array<Residue, 12> bases{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  if (std::ranges::any_of(bases, [&](Residue base) { return n % base == 0; })) return false;
  const Modulus m{n};
  const int twos = std::countr_zero(n - 1);
  return std::ranges::all_of(bases, [&](Residue base) {
    Residue value = m.power(base, (n - 1) >> twos);
    if (value == 1) return true;
    for (int i = 1; i < twos && value != n - 1; ++i) value = m.multiply(value, value);
    return value == n - 1;
  });
}

}  // namespace

Residue Modulus::power(Residue base, std::uint64_t exponent) const {
  Residue result = 1;
  for (; exponent > 0; exponent /= 2, base = multiply(base, base)) {
    if (exponent % 2 == 1) result = multiply(result, base);
  }
  return result;
}

std::vector<Residue> primes(std::size_t count) {
  thread_local std::vector<Residue> known;
  std::vector<Residue> found(
      known.begin(), known.begin() + static_cast<std::ptrdiff_t>(std::min(count, known.size())));
  for (Residue n = found.empty() ? (Residue{1} << 60) + 1 : found.back(); found.size() < count;) {
    poll(256);
    if (is_prime(n -= 2)) found.push_back(n);
  }
  if (found.size() > known.size()) known = found;
  return found;
}

std::vector<Residue> small_primes(std::size_t count) {
  if (count > 60'000) throw std::invalid_argument("there are only 60,000 small primes");
  thread_local std::vector<Residue> known;
  for (auto n = static_cast<std::uint32_t>(known.empty() ? (1 << 24) + 1 : known.back());
       known.size() < count;) {
    poll(1024);
    n -= 2;
    std::uint32_t divisor = 3;
    while (divisor < 1 << 12 && n % divisor != 0) divisor += 2;
    if (divisor > 1 << 12) known.push_back(n);
  }
  return {known.begin(), known.begin() + static_cast<std::ptrdiff_t>(count)};
}

}  // namespace treeavoid
