// Classes that are given by a function of the subtrees: the height, and any other fold.
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {
namespace {

/// A state is its `missing` count and its height. That of a row is the height to which its
/// arguments reach above their symbol.
class HeightMachine final : public Machine {
 public:
  HeightMachine(std::uint64_t height, const Space& space)
      : Machine({space.arity(), 2, 1, 2, false, space}), most_(height) {}

  void select(std::size_t symbol) override { symbol_ = symbol; }

  bool start(Word* state, Word&) override {
    state[0] = state[1] = 0;
    return true;
  }

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    const Word slot = state[0] = right[0] - 1;
    state[1] = std::max(left[0] + lift(slot), right[1]);
    return state[1] <= most_;
  }

  void as_left(const Word* state, Word* left) override { left[0] = state[1]; }

  void as_right(const Word* state, Word* right) override {
    const bool is_row = state[0] != 0;
    right[0] = is_row ? state[0] : layout.space[symbol_].arity - 1;
    right[1] = is_row ? state[1] : state[1] + lift(right[0]);
  }

  bool accepts(const Word*) override { return true; }

  void forget(Word* state, std::uint64_t room) override {
    if (room <= most_ - state[1]) state[1] = 0;
  }

 private:
  Word lift(Word slot) const { return layout.space.lift(symbol_, static_cast<unsigned>(slot)); }

  std::uint64_t most_;
  std::size_t symbol_ = Space::vertex;
};

/// A state is its `missing` count and a word for each slot. A row has the fold's states of its
/// subtrees in their slots. A whole tree has its own in the first, which is also its left.
class FoldMachine final : public Machine {
 public:
  FoldMachine(const TermFold& fold, const Space& space)
      : Machine({space.arity(), 2 + space.widest(), 1, 2 + space.widest(), false, space}),
        fold_(fold) {
    for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
      if (space[symbol].arity == 0) apply(symbol, {});
    }
    // Paths alone show that most endless folds are endless, after few calls.
    for (State below = 0; below < states_; ++below) {
      for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
        subtrees_.assign(space[symbol].arity, 0);
        for (State& slot : subtrees_) {
          slot = below;
          apply(symbol, subtrees_);
          slot = 0;
        }
      }
    }
  }

  void select(std::size_t symbol) override { symbol_ = symbol; }

  bool start(Word* state, Word&) override {
    std::fill_n(state, layout.state, 0);
    state[1] = apply(symbol_, {});
    return true;
  }

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    std::copy_n(right, layout.state, state);
    const Word slot = --state[0];
    state[1 + slot] = left[0];
    if (slot > 0) return true;
    subtrees_.assign(state + 1, state + 1 + layout.space[symbol_].arity);
    std::fill_n(state, layout.state, 0);
    state[1] = apply(symbol_, subtrees_);
    return true;
  }

  void as_left(const Word* state, Word* left) override { left[0] = state[1]; }

  void as_right(const Word* state, Word* right) override {
    std::copy_n(state, layout.state, right);
    if (state[0] != 0) return;
    right[0] = layout.space[symbol_].arity - 1;
    std::swap(right[1], right[1 + right[0]]);
  }

  bool accepts(const Word* state) override { return fold_.accepts(static_cast<State>(state[1])); }

 private:
  State apply(std::size_t symbol, std::span<const State> subtrees) {
    const State state = fold_.vertex(symbol, subtrees);
    if (state >= states_) {
      states_ = state + 1;
      require_room_for_fold(states_, std::max(layout.space.widest(), 2u));
    }
    return state;
  }

  const TermFold& fold_;
  std::size_t symbol_ = 0;
  std::vector<State> subtrees_;
  State states_ = 0;
};

}  // namespace

std::unique_ptr<Machine> height_machine(std::uint64_t height, const Space& space) {
  return for_members_only(std::make_unique<HeightMachine>(height, space));
}

void require_room_for_fold(std::uint64_t states, unsigned power) {
  const double cells = std::pow(static_cast<double>(states), power);
  require(Limit::memory, std::min(cell_bytes * cells, 1e300),
          "a fold with " + std::to_string(states) + " states or more");
}

Automaton fold_automaton(const TermFold& fold, const Space& space) {
  if (space.has_hidden_symbols()) {
    throw std::invalid_argument("a fold needs a fixed number of arguments for each symbol");
  }
  FoldMachine machine(fold, space);
  Effort effort;
  return minimal(explore(machine, effort));
}

Automaton fold_automaton(const Fold& fold, unsigned arity) {
  const auto vertex = [&](std::size_t, std::span<const State> subtrees) {
    return subtrees.empty() ? 0 : fold.vertex(subtrees);
  };
  return fold_automaton(TermFold{vertex, fold.accepts}, Space(arity));
}

Automaton mirror_automaton(const Automaton& automaton) {
  Interner<State> met(1);
  std::vector<State> turned;
  const auto vertex = [&](std::size_t symbol, std::span<const State> subtrees) {
    turned.resize(subtrees.size());
    std::ranges::transform(subtrees, turned.rbegin(), [&](State number) { return *met[number]; });
    const State state = vertex_state(automaton, turned, symbol);
    return met.number(&state);
  };
  const auto accepts = [&](State number) { return automaton.accepts(*met[number]); };
  return fold_automaton(TermFold{vertex, accepts}, automaton.space());
}

}  // namespace treeavoid
