// Minimisation: useless states become dead, and Moore's refinement merges the others.
#include <algorithm>
#include <array>
#include <utility>

#include "treeavoid/automaton/machine.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

using Numbers = std::vector<std::uint32_t>;

/// The lefts or the rights of a symbol, of which more and more turn out to be useful.
class UsefulSide {
 public:
  UsefulSide(const Numbers& of_state, std::uint32_t count)
      : first_(count, dead), next_(of_state.size()), useful_(count) {
    for (State q = 0; q < of_state.size(); ++q) {
      if (of_state[q] != dead) next_[q] = std::exchange(first_[of_state[q]], q);
    }
  }

  bool has(std::uint32_t number) const { return useful_[number] != 0; }

  /// Marks a number as useful, and with it the states that have this number.
  void add(std::uint32_t number, std::vector<std::uint8_t>& useful_states) {
    if (std::exchange(useful_[number], 1) != 0) return;
    for (State q = first_[number]; q != dead; q = next_[q]) useful_states[q] = 1;
  }

 private:
  Numbers first_, next_;  // a list of states for each number
  std::vector<std::uint8_t> useful_;
};

/// By state: whether it is part of some member.
std::vector<std::uint8_t> useful_states(const Automaton& automaton) {
  std::vector<std::uint8_t> useful = automaton.accepting;
  if (std::ranges::count(useful, 0) == 0) return useful;
  std::vector<std::pair<UsefulSide, UsefulSide>> sides;
  for (std::size_t symbol = 0; symbol < automaton.step_tables(); ++symbol) {
    const StepsView steps = automaton.steps(symbol);
    sides.push_back({{steps.left, steps.lefts}, {steps.right, steps.rights}});
  }
  // Later states are mostly built from earlier ones, so few passes are needed from the end.
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t symbol = 0; symbol < sides.size(); ++symbol) {
      const StepsView steps = automaton.steps(symbol);
      auto& [lefts, rights] = sides[symbol];
      for (std::uint32_t l = steps.lefts; l-- > 0;) {
        poll(steps.rights);
        for (std::uint32_t r = steps.rights; r-- > 0;) {
          const State q = steps.step(l, r);
          if ((lefts.has(l) && rights.has(r)) || q == dead || !useful[q]) continue;
          lefts.add(l, useful);
          rights.add(r, useful);
          changed = true;
        }
      }
    }
  }
  return useful;
}

/// Lets every step and constant lead to renamed[q] in place of q. A dead one loses its marks.
void rename_states(Automaton& automaton, const std::vector<State>& renamed) {
  for (std::size_t symbol = 0; symbol < automaton.step_tables(); ++symbol) {
    const MutableSteps steps = automaton.mutable_steps(symbol);
    for (std::size_t cell = 0; cell < steps.table.size(); ++cell) {
      State& q = steps.table[cell];
      q = q == dead ? dead : renamed[q];
      if (q == dead && !steps.marks.empty()) steps.marks[cell] = 0;
    }
  }
  for (Automaton::Constant& constant : automaton.constants) {
    if (constant.state != dead) constant.state = renamed[constant.state];
    if (constant.state == dead) constant.marks = 0;
  }
}

/// Sorts the states into kinds, and splits the kinds until their states act alike.
class Refinement {
 public:
  explicit Refinement(const Automaton& automaton)
      : automaton_(automaton), firsts_(automaton.step_tables()) {
    for (State q = 0; q < automaton.states(); ++q) {
      kind_.push_back(2 * automaton.missing[q] + automaton.accepting[q]);
    }
    // A counter such as the height takes a round for each of its values. Rounds that read only a
    // few partners take most of those, at a small part of the cost.
    constexpr std::uint32_t few = 4, all = dead;
    bool is_large = false;
    for (std::size_t symbol = 0; symbol < automaton.step_tables(); ++symbol) {
      is_large |= automaton.steps(symbol).table.size() > 4096;
    }
    do {
      while (is_large && split(few)) {
      }
    } while (split(all));
  }

  /// Lets the first state of each kind stand for it, and so for the lefts and the rights.
  void merge(Automaton& automaton) const {
    for (std::size_t symbol = 0; symbol < automaton.step_tables(); ++symbol) {
      const MutableSteps steps = automaton.mutable_steps(symbol);
      for (std::uint32_t& l : steps.left) l = first_of(firsts_[symbol].lefts, l);
      for (std::uint32_t& r : steps.right) r = first_of(firsts_[symbol].rights, r);
    }
    std::vector<State> first_of_kind(kind_.size() + 2, dead), renamed;
    for (const std::uint32_t kind : kind_) {
      first_of_kind[kind] = std::min(first_of_kind[kind], static_cast<State>(renamed.size()));
      renamed.push_back(first_of_kind[kind]);
    }
    rename_states(automaton, renamed);
  }

 private:
  /// For each left number and each right number of a symbol, the first one that acts like it.
  struct Firsts {
    Numbers lefts, rights;
  };

  static std::uint32_t first_of(const Numbers& firsts, std::uint32_t number) {
    return number == dead ? dead : firsts[number];
  }

  /// Splits the kinds by their joins with the first `partners` sides. Returns whether any split.
  bool split(std::uint32_t partners) {
    const std::uint32_t before = kinds_;
    for (std::size_t symbol = 0; symbol < automaton_.step_tables(); ++symbol) {
      const StepsView steps = automaton_.steps(symbol);
      if (steps.left.empty()) continue;
      auto& [lefts, rights] = firsts_[symbol];
      lefts = first_alike(steps, steps.lefts, steps.rights, std::min(steps.rights, partners), 1);
      rights = first_alike(steps, steps.rights, 1, std::min(steps.lefts, partners), steps.rights);
      Interner<std::uint32_t> kinds(3);
      poll(8 * kind_.size());
      for (State q = 0; q < kind_.size(); ++q) {
        const std::array signature{kind_[q], first_of(lefts, steps.left[q]),
                                   first_of(rights, steps.right[q])};
        kind_[q] = kinds.number(signature.data());
      }
      kinds_ = kinds.size();
    }
    return kinds_ != before;
  }

  /// For each line of the table, the first line whose entries have the same kinds and marks.
  Numbers first_alike(StepsView steps, std::uint32_t lines, std::size_t line_stride,
                      std::size_t length, std::size_t entry_stride) const {
    const bool marking = !steps.marks.empty();
    Numbers line(marking ? 3 * length : length), firsts, result(lines);
    Interner<std::uint32_t> seen(line.size());
    for (std::uint32_t i = 0; i < lines; ++i) {
      poll(4 * length);
      for (std::size_t j = 0; j < length; ++j) {
        const std::size_t cell = i * line_stride + j * entry_stride;
        const State q = steps.table[cell];
        line[j] = q == dead ? dead : kind_[q];
        if (!marking) continue;
        line[length + j] = static_cast<std::uint32_t>(steps.marks[cell]);
        line[2 * length + j] = static_cast<std::uint32_t>(steps.marks[cell] >> 32);
      }
      const std::uint32_t number = seen.number(line.data());
      if (number == firsts.size()) firsts.push_back(i);
      result[i] = firsts[number];
    }
    return result;
  }

  const Automaton& automaton_;
  std::vector<Firsts> firsts_;  // by symbol
  Numbers kind_;
  std::uint32_t kinds_ = 0;
};

}  // namespace

Automaton minimal(Automaton automaton) {
  if (std::ranges::count(automaton.accepting, 0) == std::ssize(automaton.accepting)) {
    return empty_automaton(automaton.space());
  }
  const auto useful = useful_states(automaton);
  std::vector<State> kept(useful.size());
  for (State q = 0; q < kept.size(); ++q) kept[q] = useful[q] ? q : dead;
  rename_states(automaton, kept);
  Refinement(automaton).merge(automaton);
  // Exploring drops the states that stand for nothing now, and numbers the others canonically.
  Effort effort;
  return explore(*table_machine(shared(std::move(automaton))), effort);
}

}  // namespace treeavoid
