// Tests many preorders of binary trees at once, one in each byte of a vector.
//
// A row is read from its end, with a stack of the subtrees that are finished. Each has a range of
// keys. A new key takes the top one as its left subtree if that ends just before it, and the next
// as its right subtree if that starts just after it. So the row is a preorder just if one subtree
// with all keys is left. PreorderFold is the plain version.
#pragma once

#include <vector>

#include "support/simd.hpp"
#include "treeavoid/automaton/automaton.hpp"

namespace treeavoid {

class RowLanes {
 public:
  static constexpr std::size_t rows = simd::width, most_keys = 240;

  /// It may read so many bytes past the last row.
  static constexpr std::size_t slack = 16;

  static bool fits(const Automaton& automaton) {
    return automaton.arity == 2 && automaton.states() > 0 && automaton.states() < 256;
  }
  explicit RowLanes(const Automaton& automaton);

  /// For so many `rows` of 1 to `most_keys` labels. Returns false if one is no preorder.
  bool test(const std::uint8_t* labels, std::size_t keys, bool* members) const;

 private:
  std::vector<std::uint8_t> joined_;  // [256 * left + right]; the dead state is the last
  std::vector<std::uint8_t> accepting_;
};

}  // namespace treeavoid
