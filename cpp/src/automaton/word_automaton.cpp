#include "treeavoid/automaton/word_automaton.hpp"

#include <algorithm>
#include <stdexcept>

#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

/// A piece of a path does not know what follows it, or how high it starts. So it has a *map*: for
/// each level and each state in which the word automaton comes to it, the state in which it leaves.
/// A state of the machine is its `missing` count and a map, and so is a right. A left is a map.
/// The map of a row goes by the level of its symbol.
class WordMachine final : public Machine {
 public:
  explicit WordMachine(std::shared_ptr<const WordAutomaton> words)
      : Machine(
            {0, 1 + entries(*words), entries(*words), 1 + entries(*words), false, words->space}),
        words_(std::move(words)),
        states_(words_->states()) {}

  void select(std::size_t symbol) override { symbol_ = symbol; }

  bool start(Word* state, Word&) override {
    no_argument(state);
    state[0] = 0;
    return read_symbol(state + 1);
  }

  void no_argument(Word* right) override {
    right[0] = 1;
    for (std::size_t entry = 0; entry < layout.left; ++entry) right[1 + entry] = entry % states_;
  }

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    const Word slot = state[0] = right[0] - 1;
    const unsigned lift = layout.space.lift(symbol_, static_cast<unsigned>(slot));
    for (std::uint32_t level = 0; level < words_->levels(); ++level) {
      const Word* argument = left + words_->level(level + lift) * states_;
      for (std::size_t entry = level * states_; entry < (level + 1) * states_; ++entry) {
        state[1 + entry] = right[1 + entry] == dead ? dead : argument[right[1 + entry]];
      }
    }
    return slot == 0 ? read_symbol(state + 1) : is_alive(state + 1);
  }

  void as_left(const Word* state, Word* left) override {
    std::copy_n(state + 1, layout.left, left);
  }

  void as_right(const Word* state, Word* right) override {
    std::copy_n(state, layout.state, right);
    if (state[0] == 0) right[0] = layout.space[symbol_].arity - 1;
  }

  bool accepts(const Word* state) override {
    const Word last = state[1];  // from state 0 at level 0
    return last != dead && words_->endings[last].has_value();
  }

  /// Each step of the machine outside a piece lifts it by one at most.
  void forget(Word* state, std::uint64_t room) override {
    if (room + 1 >= words_->levels()) return;
    std::fill(state + 1 + (room + 1) * states_, state + layout.state, dead);
  }

 private:
  static std::size_t entries(const WordAutomaton& words) { return words.levels() * words.states(); }

  bool is_alive(const Word* map) const {
    return std::any_of(map, map + layout.left, [](Word state) { return state != dead; });
  }

  /// Turns the map of a symbol's arguments into that of the symbol with them.
  bool read_symbol(Word* map) const {
    for (std::uint32_t level = 0; level < words_->levels(); ++level) {
      for (Word& state : std::span(map + level * states_, states_)) {
        if (state != dead) state = words_->move(static_cast<State>(state), level, symbol_).to;
      }
    }
    return is_alive(map);
  }

  std::shared_ptr<const WordAutomaton> words_;
  std::size_t states_;  // of the word automaton
  std::size_t symbol_ = 0;
};

}  // namespace

void check_word_automaton(const WordAutomaton& words) {
  const auto leads_to_a_state = [&](const WordAutomaton::Move& move) {
    return move.to == dead || move.to < words.states();
  };
  const bool has_levels = words.period > 0 && words.levels() > words.threshold;
  if (!has_paths(words.space.symbols()) || !has_levels || words.states() == 0 ||
      words.moves.size() != words.states() * words.levels() * words.space.size() ||
      !std::ranges::all_of(words.moves, leads_to_a_state)) {
    throw std::invalid_argument("the tables of the word automaton do not fit together");
  }
}

void find_marked_steps(const WordAutomaton& words, const Shape& path,
                       std::vector<std::int64_t>& places) {
  const auto symbols = numbers_of(path);
  poll(symbols.size());
  places.clear();
  State state = 0;
  std::int64_t height = -1;  // after the last end
  for (std::size_t i = symbols.size(); i-- > 0;) {
    height -= std::int64_t{words.space[symbols[i]].arity} - 1;
    auto [to, marks] =
        words.move(state, words.level(static_cast<std::uint64_t>(height)), symbols[i]);
    if ((state = to) == dead) throw std::invalid_argument("the word automaton refuses the path");
    if (i == 0) marks |= words.endings[state].value_or(0);
    if (marks != 0) places.push_back(static_cast<std::int64_t>(i) + 1);
  }
  std::ranges::reverse(places);
}

MachineMaker word_machines(WordAutomaton words) {
  check_word_automaton(words);
  return [shared_words = std::make_shared<const WordAutomaton>(std::move(words))] {
    return std::make_unique<WordMachine>(shared_words);
  };
}

}  // namespace treeavoid
