#include "needed_sizes.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

using ResidueSet = std::uint64_t;

/// The sums, or with `subtract` the differences, of the members of two sets.
ResidueSet sums_of(ResidueSet a, ResidueSet b, unsigned modulus, bool subtract) {
  const ResidueSet all = ~ResidueSet{0} >> (64 - modulus);
  ResidueSet result = 0;
  for (; b != 0 && result != all; b &= b - 1) {
    const auto member = static_cast<unsigned>(std::countr_zero(b));
    const unsigned step = subtract && member != 0 ? modulus - member : member;
    result |= step == 0 ? a : (a << step | a >> (modulus - step)) & all;
  }
  return result;
}

/// The residues of the sizes that are needed, for the series 1 and then for each unknown.
std::vector<ResidueSet> needed_residues(const System& system, std::size_t size, unsigned modulus) {
  std::vector<ResidueSet> occurring(system.size() + 1), needed(system.size() + 1);
  const auto of = [](int unknown) { return static_cast<std::size_t>(unknown + 1); };
  bool changed = true;
  const auto grow = [&](ResidueSet& set, ResidueSet more) {
    changed |= (more & ~set) != 0;
    set |= more;
  };
  occurring[0] = 1;
  while (std::exchange(changed, false)) {
    for (std::size_t u = 0; u < system.size(); ++u) {
      poll(64 * system[u].size());
      for (const Term& term : system[u]) {
        const ResidueSet sums =
            sums_of(occurring[of(term.a)], occurring[of(term.b)], modulus, false);
        grow(occurring[u + 1],
             sums_of(sums, ResidueSet{1} << term.shift % modulus, modulus, false));
      }
    }
  }
  grow(needed.back(), occurring.back() & ResidueSet{1} << size % modulus);
  while (std::exchange(changed, false)) {
    for (std::size_t u = system.size(); u-- > 0;) {
      poll(64 * system[u].size());
      for (const Term& term : system[u]) {
        const ResidueSet sums =
            sums_of(needed[u + 1], ResidueSet{1} << term.shift % modulus, modulus, true);
        const std::size_t a = of(term.a), b = of(term.b);
        grow(needed[a], occurring[a] & sums_of(sums, occurring[b], modulus, true));
        grow(needed[b], occurring[b] & sums_of(sums, occurring[a], modulus, true));
      }
    }
  }
  return needed;
}

}  // namespace

NeededSizes::NeededSizes(const System& system, std::size_t size) : needed_(system.size()) {
  // Each period up to 64 divides one of these moduli.
  for (unsigned modulus = 33; modulus <= 64; ++modulus) {
    const auto sets = needed_residues(system, size, modulus);
    for (auto& cycle = cycles_.emplace_back(); cycle.needed.size() < modulus;) {
      const std::size_t residue = cycle.needed.size();
      auto& needed = cycle.needed.emplace_back();
      for (std::size_t u = 1; u < sets.size(); ++u) needed.push_back(sets[u] >> residue & 1);
      needed.resize((needed.size() + 15) / 16 * 16);  // for whole vectors
    }
  }
}

const std::vector<std::uint8_t>& NeededSizes::next() {
  needed_.assign(cycles_[0].needed[0].size(), 1);
  for (Cycle& cycle : cycles_) {
    const auto& needed = cycle.needed[cycle.residue];
    std::ranges::transform(needed_, needed, needed_.begin(), std::bit_and<std::uint8_t>());
    if (++cycle.residue == cycle.needed.size()) cycle.residue = 0;
  }
  return needed_;
}

}  // namespace treeavoid
