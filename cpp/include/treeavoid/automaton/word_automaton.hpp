// Conditions on the steps of a path and on their heights.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {

/// A finite automaton over the steps of a lattice path. It reads a path from its last step to its
/// first, so that at each step it knows which patterns have a match that starts there. It starts in
/// state 0, and reads the hidden ends of the path first, like any other step.
///
/// With each step it reads the *level* at which the step starts. Each height below `threshold` is a
/// level of its own, and from there on heights that differ by the `period` share one.
struct WordAutomaton {
  struct Move {
    State to = dead;
    Word marks = 0;
  };

  Space space;
  std::uint32_t threshold = 0, period = 1;
  std::vector<Move> moves{};  // by state, then by level, then by symbol

  /// What happens if the whole path has been read in this state. An empty entry refuses the path.
  /// Any other accepts it, and holds more marks for its first step.
  std::vector<std::optional<Word>> endings{};

  std::size_t states() const { return endings.size(); }
  std::uint32_t levels() const { return threshold + period; }

  /// The level of a height. The number of a level is the least height that has it.
  std::uint32_t level(std::uint64_t height) const {
    if (height < levels()) return static_cast<std::uint32_t>(height);
    return threshold + static_cast<std::uint32_t>((height - threshold) % period);
  }

  const Move& move(State state, std::uint32_t level, std::size_t symbol) const {
    return moves[(std::size_t{state} * levels() + level) * space.size() + symbol];
  }
};

/// Throws std::invalid_argument unless the automaton's space is one of paths, and its tables fit
/// together.
void check_word_automaton(const WordAutomaton& words);

/// Fills `places` with the positions, from 1, of the steps that get a mark. The automaton must
/// accept the path. O(n).
void find_marked_steps(const WordAutomaton& words, const Shape& path,
                       std::vector<std::int64_t>& places);

/// Makes machines that accept the same paths as the word automaton. They leave out its marks.
MachineMaker word_machines(WordAutomaton words);

}  // namespace treeavoid
