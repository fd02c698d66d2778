#pragma once

#include <algorithm>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {

/// Numbers the states of a machine. Rows of different symbols are different states, even if the
/// machine writes them alike.
class StateNumbers {
 public:
  explicit StateNumbers(std::size_t words) : words_(words), rows_(words) {}

  /// The number of a state that a step of this symbol gave. Its words are changed.
  State number(Word* state, std::size_t symbol) {
    if (state[0] != 0) state[0] |= Word{symbol} << 32;
    return rows_.number(state);
  }

  /// Copies the words of a state as the machine wrote them.
  void read(State q, Word* state) const {
    std::copy_n(rows_[q], words_, state);
    state[0] = static_cast<std::uint32_t>(state[0]);
  }

  /// Whether the state can stand on the right in a step of this symbol, which has that arity.
  bool is_right_of(State q, std::size_t symbol, unsigned arity) const {
    return arity > 1 && (rows_[q][0] == 0 || rows_[q][0] >> 32 == symbol);
  }

  State size() const { return rows_.size(); }
  Interner<Word>& rows() { return rows_; }

 private:
  std::size_t words_;
  Interner<Word> rows_;
};

}  // namespace treeavoid
