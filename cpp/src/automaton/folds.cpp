// Classes that are given by a function of the subtrees: the height, and any other fold.
#include <algorithm>
#include <cmath>
#include <string>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {
namespace {

/// A state is its `missing` count and its height. A row has the height of its highest subtree.
class HeightMachine final : public Machine {
 public:
  HeightMachine(std::uint64_t height, unsigned arity) : Machine({arity, 2, 1, 2}), most_(height) {}

  bool start(Word* state, Word&) override {
    state[0] = state[1] = 0;
    return true;
  }

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    const Word highest = std::max(left[0], right[1]);
    state[0] = right[0] - 1;
    state[1] = highest + (state[0] == 0);
    return highest < most_;
  }

  void as_left(const Word* state, Word* left) override { left[0] = state[1]; }

  void as_right(const Word* state, Word* right) override {
    right[0] = state[0] == 0 ? layout.arity - 1 : state[0];
    right[1] = state[1];
  }

  bool accepts(const Word*) override { return true; }

  void forget(Word* state, std::uint64_t room) override {
    if (room <= most_ - state[1]) state[1] = 0;
  }

 private:
  std::uint64_t most_;
};

/// A state is its `missing` count and a word for each slot. A row has the fold's states of its
/// subtrees in their slots, and a whole tree its own in the last slot.
class FoldMachine final : public Machine {
 public:
  FoldMachine(const Fold& fold, unsigned arity)
      : Machine({arity, 1 + arity, 1, 1 + arity}), fold_(fold), subtrees_(arity) {
    // Paths alone show that most endless folds are endless, after few calls.
    for (State below = 0; below < states_; ++below) {
      for (State& slot : subtrees_) {
        slot = below;
        vertex();
        slot = 0;
      }
    }
  }

  bool start(Word* state, Word&) override {
    std::fill_n(state, layout.state, 0);
    return true;
  }

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    std::copy_n(right, layout.state, state);
    const Word slot = --state[0];
    state[1 + slot] = left[0];
    if (slot > 0) return true;
    for (unsigned i = 0; i < layout.arity; ++i) subtrees_[i] = static_cast<State>(state[1 + i]);
    std::fill_n(state, layout.state, 0);
    state[layout.arity] = vertex();
    return true;
  }

  void as_left(const Word* state, Word* left) override { left[0] = state[layout.arity]; }

  void as_right(const Word* state, Word* right) override {
    std::copy_n(state, layout.state, right);
    if (state[0] == 0) right[0] = layout.arity - 1;
  }

  bool accepts(const Word* state) override {
    return fold_.accepts(static_cast<State>(state[layout.arity]));
  }

 private:
  State vertex() {
    const State state = fold_.vertex(subtrees_);
    if (state >= states_) {
      states_ = state + 1;
      require_room_for_fold(states_, layout.arity);
    }
    return state;
  }

  const Fold& fold_;
  std::vector<State> subtrees_;
  State states_ = 1;
};

}  // namespace

std::unique_ptr<Machine> height_machine(std::uint64_t height, unsigned arity) {
  return std::make_unique<HeightMachine>(height, arity);
}

void require_room_for_fold(std::uint64_t states, unsigned power) {
  const double cells = std::pow(static_cast<double>(states), power);
  require(Limit::memory, std::min(cell_bytes * cells, 1e300),
          "a fold with " + std::to_string(states) + " states or more");
}

Automaton fold_automaton(const Fold& fold, unsigned arity) {
  check_arity(arity);
  FoldMachine machine(fold, arity);
  Effort effort;
  return minimal(explore(machine, effort));
}

Automaton mirror_automaton(const Automaton& automaton) {
  Interner<State> met(1);
  const State empty = automaton.states() > 0 ? 0 : dead;
  met.number(&empty);
  std::vector<State> turned(automaton.arity);
  const auto vertex = [&](std::span<const State> subtrees) {
    std::ranges::transform(subtrees, turned.rbegin(), [&](State number) { return *met[number]; });
    const State state = vertex_state(automaton, turned);
    return met.number(&state);
  };
  const auto accepts = [&](State number) { return automaton.accepts(*met[number]); };
  return fold_automaton({vertex, accepts}, automaton.arity);
}

}  // namespace treeavoid
