#pragma once

#include <algorithm>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {

/// What the machines that read codes of terms share; automaton/terms.hpp defines codes.
///
/// A state is its `missing` count, the part of a code that the subtree is, its length if it is a
/// tag or a list, and a value of the machine's own. A left and a right are states without the first
/// word, or `unfit` if they join nothing on that side.
class MachineOnCodes : public Machine {
 public:
  explicit MachineOnCodes(bool marking) : Machine({2, 4, 3, 3, marking}) {}

  bool start(Word* state, Word&) override {
    std::fill_n(state, layout.state, 0);
    return true;
  }

  void as_left(const Word* state, Word* left) override { copy_unless(list, state, left); }
  void as_right(const Word* state, Word* right) override { copy_unless(term, state, right); }

 protected:
  enum Part : Word { empty, tag, list, term, unfit };

  static void write(Word* state, Part part, Word length, Word value) {
    state[0] = 0;
    state[1] = part;
    state[2] = length;
    state[3] = value;
  }

 private:
  static void copy_unless(Part part, const Word* state, Word* side) {
    std::copy_n(state + 1, 3, side);
    if (state[1] != part) return;
    side[0] = unfit;
    side[1] = side[2] = 0;
  }
};

}  // namespace treeavoid
