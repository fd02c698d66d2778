// The machines that combine classes: one reads a table, and one runs machines side by side.
#include <algorithm>

#include "treeavoid/automaton/machine.hpp"
#include "treeavoid/support/invariant.hpp"

namespace treeavoid {
namespace {

/// A state is its `missing` count and its number in the automaton.
class TableMachine final : public Machine {
 public:
  explicit TableMachine(SharedAutomaton automaton)
      : Machine({automaton->arity, 2, 1, 1, has_marks(*automaton), automaton->space()}),
        automaton_(std::move(automaton)),
        steps_(automaton_->steps(0)) {}

  void select(std::size_t symbol) override {
    symbol_ = symbol;
    if (symbol < automaton_->step_tables()) steps_.emplace(automaton_->steps(symbol));
  }

  bool start(Word* state, Word& marks) override {
    marks |= automaton_->constant(symbol_).marks;
    return describe(automaton_->constant(symbol_).state, state);
  }

  bool join(const Word* left, const Word* right, Word* state, Word& marks) override {
    const std::size_t cell = left[0] * steps_->rights + right[0];
    TREEAVOID_INVARIANT(cell < steps_->table.size());
    marks |= steps_->marks_at(cell);
    return describe(steps_->table[cell], state);
  }

  void as_left(const Word* state, Word* left) override { left[0] = steps_->left[state[1]]; }
  void as_right(const Word* state, Word* right) override { right[0] = steps_->right[state[1]]; }
  void no_argument(Word* right) override { right[0] = 0; }
  bool accepts(const Word* state) override { return automaton_->accepting[state[1]] != 0; }

 private:
  static bool has_marks(const Automaton& automaton) {
    const auto is_marked = [](const auto& steps) { return !steps.marks.empty(); };
    return is_marked(automaton) || std::ranges::any_of(automaton.later_steps, is_marked);
  }

  bool describe(State q, Word* state) const {
    if (q == dead) return false;
    state[0] = automaton_->missing[q];
    state[1] = q;
    return true;
  }

  SharedAutomaton automaton_;
  std::optional<StepsView> steps_;  // of the symbol; it is never empty
  std::size_t symbol_ = 0;
};

/// Each factor has a *part* of every row: a word that says whether it is alive, then its own words,
/// which are 0 if it is dead. In a state, the `missing` count comes before the parts.
class FormulaMachine final : public Machine {
 public:
  FormulaMachine(std::vector<std::unique_ptr<Machine>> inputs, std::vector<Gate> gates)
      : Machine(side_by_side(inputs)),
        gates_(std::move(gates)),
        values_(inputs.size() + gates_.size()),
        needed_(values_.size()) {
    std::size_t state = 1, left = 0, right = 0;
    for (auto& input : inputs) {
      const Layout& own = input->layout;
      factors_.push_back({std::move(input), state, left, right});
      state += 1 + own.state;
      left += 1 + own.left;
      right += 1 + own.right;
    }
  }

  void select(std::size_t symbol) override {
    for (const Factor& factor : factors_) factor.machine->select(symbol);
  }

  void no_argument(Word* right) override {
    for (const Factor& factor : factors_) {
      right[factor.right] = true;
      factor.machine->no_argument(right + factor.right + 1);
    }
  }

  bool start(Word* state, Word& marks) override {
    return make_state(state, marks, [](const Factor& factor, Word* own, Word& own_marks) {
      return factor.machine->start(own, own_marks);
    });
  }

  bool join(const Word* left, const Word* right, Word* state, Word& marks) override {
    return make_state(state, marks, [&](const Factor& factor, Word* own, Word& own_marks) {
      return left[factor.left] && right[factor.right] &&
             factor.machine->join(left + factor.left + 1, right + factor.right + 1, own, own_marks);
    });
  }

  void as_left(const Word* state, Word* left) override {
    std::fill_n(left, layout.left, 0);
    for (const Factor& factor : factors_) {
      left[factor.left] = state[factor.state];
      if (state[factor.state]) {
        factor.machine->as_left(state + factor.state + 1, left + factor.left + 1);
      }
    }
  }

  void as_right(const Word* state, Word* right) override {
    std::fill_n(right, layout.right, 0);
    for (const Factor& factor : factors_) {
      right[factor.right] = state[factor.state];
      if (state[factor.state]) {
        factor.machine->as_right(state + factor.state + 1, right + factor.right + 1);
      }
    }
  }

  bool accepts(const Word* state) override {
    std::size_t next = 0;
    for (const Factor& factor : factors_) {
      values_[next++] = state[factor.state] && factor.machine->accepts(state + factor.state + 1);
    }
    for (const Gate& gate : gates_) {
      values_[next++] = combine(gate.how, values_[gate.first], values_[gate.second]);
    }
    return values_.back();
  }

  void forget(Word* state, std::uint64_t room) override {
    for (const Factor& factor : factors_) {
      if (state[factor.state]) factor.machine->forget(state + factor.state + 1, room);
    }
  }

 private:
  struct Factor {
    std::unique_ptr<Machine> machine;
    std::size_t state, left, right;  // where its parts begin
  };

  static Layout side_by_side(const std::vector<std::unique_ptr<Machine>>& inputs) {
    const Layout& first = inputs[0]->layout;
    Layout sum{first.arity, 1, 0, 0, first.marking, first.space};
    for (const auto& input : inputs) {
      check_same_space(sum.space, input->layout.space);
      sum.state += 1 + input->layout.state;
      sum.left += 1 + input->layout.left;
      sum.right += 1 + input->layout.right;
    }
    return sum;
  }

  /// A factor that is dead refuses every larger tree, and one that is alive may yet do either. From
  /// that, this finds which gates may yet be true, and which factors those still need.
  bool may_yet_accept() {
    std::size_t next = factors_.size();
    for (const Gate& gate : gates_) {
      const bool first = values_[gate.first], second = values_[gate.second];
      values_[next++] = combine(gate.how, first, second) || combine(gate.how, first, false);
    }
    std::ranges::fill(needed_, false);
    needed_.back() = true;
    for (auto gate = gates_.rbegin(); gate != gates_.rend(); ++gate) {
      --next;
      if (needed_[next] && values_[next]) needed_[gate->first] = needed_[gate->second] = true;
    }
    return values_.back();
  }

  template <class Make>
  bool make_state(Word* state, Word& marks, Make make) {
    for (std::size_t i = 0; i < factors_.size(); ++i) {
      Word other_marks = 0;
      values_[i] = make(factors_[i], state + factors_[i].state + 1, i == 0 ? marks : other_marks);
    }
    if (!may_yet_accept()) return false;
    // A factor that is not needed counts as dead, so that it tells no states apart.
    for (std::size_t i = 0; i < factors_.size(); ++i) {
      Word* part = state + factors_[i].state;
      part[0] = values_[i] && needed_[i];
      if (part[0]) {
        state[0] = part[1];
      } else {
        std::fill_n(part + 1, factors_[i].machine->layout.state, 0);
      }
    }
    return true;
  }

  std::vector<Factor> factors_;
  std::vector<Gate> gates_;
  std::vector<std::uint8_t> values_, needed_;  // by the number of a value
};

}  // namespace

std::unique_ptr<Machine> table_machine(SharedAutomaton automaton) {
  return std::make_unique<TableMachine>(std::move(automaton));
}

std::unique_ptr<Machine> formula_machine(std::vector<std::unique_ptr<Machine>> inputs,
                                         std::vector<Gate> gates) {
  return std::make_unique<FormulaMachine>(std::move(inputs), std::move(gates));
}

std::unique_ptr<Machine> product_machine(Combination how, std::unique_ptr<Machine> first,
                                         std::unique_ptr<Machine> second) {
  std::vector<std::unique_ptr<Machine>> inputs;
  inputs.push_back(std::move(first));
  inputs.push_back(std::move(second));
  return formula_machine(std::move(inputs), {{how, 0, 1}});
}

}  // namespace treeavoid
