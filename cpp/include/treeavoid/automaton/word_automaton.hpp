// Conditions on the steps of a path and on their heights.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {

/// It reads a path from its last step to its first, so that at each step it knows which patterns
/// have a match that starts there. The hidden ends of the path come first, as any other step.
///
/// With each step it reads the *level* at which that starts. Each height below `threshold` is a
/// level of its own, and from there on heights that differ by the `period` share one.
struct WordAutomaton {
  struct Move {
    State to = dead;
    Word marks = 0;
  };

  Space space;
  std::uint32_t threshold = 0, period = 1;
  std::vector<Move> moves{};  // by state, then by level, then by symbol

  /// By state, where the path is used up: nothing if it refuses, and else more marks for the first
  /// step. It starts in state 0.
  std::vector<std::optional<Word>> endings{};

  std::size_t states() const { return endings.size(); }
  std::uint32_t levels() const { return threshold + period; }

  /// The level of a height. A level is itself a height of that level.
  std::uint32_t level(std::uint64_t height) const {
    if (height < levels()) return static_cast<std::uint32_t>(height);
    return threshold + static_cast<std::uint32_t>((height - threshold) % period);
  }

  const Move& move(State state, std::uint32_t level, std::size_t symbol) const {
    return moves[(std::size_t{state} * levels() + level) * space.size() + symbol];
  }
};

/// Throws std::invalid_argument unless its space has paths, and its tables fit together.
void check_word_automaton(const WordAutomaton& words);

/// The places, from 1, of the steps of a path that get a mark. The automaton must accept it. O(n).
void find_marked_steps(const WordAutomaton& words, const Shape& path,
                       std::vector<std::int64_t>& places);

/// The machines of the paths that it accepts. They leave out its marks.
MachineMaker word_machines(WordAutomaton words);

}  // namespace treeavoid
