// Bottom-up tree automata with accepting states.
//
// An automaton reads the arguments of a symbol one at a time, from the last, so that its tables
// have two dimensions at every arity. These words describe that:
// - A *row* is the last two or more arguments of a symbol, short of all. Rows have states, as whole
//   trees do. A state's *missing* count says how many arguments its row lacks, and is 0 for a tree.
// - A *step* or *join* puts an argument before the last argument or before a row. It gives a longer
//   row, or the whole tree. So f(a, b, c) takes the steps join(a, join(b, c)).
// - States that act alike as the first operand of a join share a *left* number, and those that act
//   alike as the second share a *right* number. A table has a *cell* for each pair of those.
// - An automaton that counts occurrences has *marks*: bit i of a cell's marks says that pattern i
//   sits at the vertex which this step completes.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "treeavoid/support/invariant.hpp"
#include "treeavoid/tree/space.hpp"

namespace treeavoid {

using State = std::uint32_t;

/// The state of every tree that is a subtree of no member. No table is indexed by it.
constexpr State dead = std::numeric_limits<State>::max();

/// The steps of one symbol. A symbol with one argument joins it with the single right number 0,
/// which stands for no argument. A constant has no steps.
///
/// `Field` makes each field a value or a reference: see Steps, StepsView and MutableSteps below.
template <template <class> class Field>
struct BasicSteps {
  Field<std::vector<std::uint32_t>> left;   // by state; dead for a row
  Field<std::vector<std::uint32_t>> right;  // by state; dead for a row of another symbol
  Field<std::uint32_t> lefts, rights;       // how many left and right numbers there are
  Field<std::vector<State>> table;          // by cell: the state that the step gives
  Field<std::vector<std::uint64_t>> marks;  // by cell; empty unless occurrences are counted

  std::size_t cell(std::uint32_t l, std::uint32_t r) const {
    TREEAVOID_INVARIANT(l < lefts && r < rights);
    return std::size_t{l} * rights + r;
  }
  State step(std::uint32_t l, std::uint32_t r) const { return table[cell(l, r)]; }
  std::uint64_t marks_at(std::size_t cell) const { return marks.empty() ? 0 : marks[cell]; }
  State join(State a, State b) const {
    const bool fits = a != dead && b != dead && left[a] != dead && right[b] != dead;
    return fits ? step(left[a], right[b]) : dead;
  }
  std::strong_ordering operator<=>(const BasicSteps&) const = default;
};

template <class T>
using ConstReference = const T&;

using Steps = BasicSteps<std::type_identity_t>;
using StepsView = BasicSteps<ConstReference>;
using MutableSteps = BasicSteps<std::add_lvalue_reference_t>;

/// Copies or refers to the six fields of `steps`, as a Steps, a StepsView or a MutableSteps.
template <class Kind>
Kind steps_as(auto& steps) {
  return {steps.left, steps.right, steps.lefts, steps.rights, steps.table, steps.marks};
}

/// An automaton as tables. For trees, state 0 is that of the empty tree. A minimal automaton is
/// numbered canonically, so two of them are equal just if their classes are.
struct Automaton {
  struct Constant {
    State state = dead;
    std::uint64_t marks = 0;
    auto operator<=>(const Constant&) const = default;
  };

  unsigned arity = 2;                  // as for a Space: 0 for terms
  std::vector<std::uint32_t> missing;  // by state: the arguments that its row lacks; 0 for a tree

  // The Steps of the first symbol, which for trees is the vertex.
  std::vector<std::uint32_t> left, right;
  std::uint32_t lefts = 0, rights = 0;
  std::vector<State> table;
  std::vector<std::uint64_t> marks;

  std::uint64_t leaf_marks = 0;         // the patterns that sit at the empty tree
  std::vector<std::uint8_t> accepting;  // by state: whether its trees are members; rows are not
  Signature signature;  // if the members are the codes of terms; see automaton/terms.hpp

  // Only an automaton of terms has these three.
  std::optional<Space> terms{};
  std::vector<Steps> later_steps{};   // of the symbols after the first
  std::vector<Constant> constants{};  // by symbol

  Space space() const { return terms ? *terms : Space(arity); }
  std::size_t states() const { return missing.size(); }
  bool accepts(State q) const { return q != dead && accepting[q] != 0; }

  /// The symbols from 0 to step_tables() - 1 have steps, which for a constant are empty.
  std::size_t step_tables() const { return 1 + later_steps.size(); }
  StepsView steps(std::size_t symbol) const {
    return symbol == 0 ? steps_as<StepsView>(*this) : steps_as<StepsView>(later_steps[symbol - 1]);
  }
  MutableSteps mutable_steps(std::size_t symbol) {
    return symbol == 0 ? steps_as<MutableSteps>(*this)
                       : steps_as<MutableSteps>(later_steps[symbol - 1]);
  }
  State step(std::uint32_t l, std::uint32_t r) const { return steps(0).step(l, r); }
  State join(State a, State b) const { return steps(0).join(a, b); }

  Constant constant(std::size_t symbol) const {
    return terms ? constants[symbol] : Constant{states() > 0 ? 0 : dead, leaf_marks};
  }
  void set_constant(std::size_t symbol, Constant value) {
    if (terms) {
      constants[symbol] = value;
    } else {
      leaf_marks = value.marks;
    }
  }

  // The vectors of libc++ 16 have no <=>. With a named result, the compiler uses their == and <.
  std::strong_ordering operator<=>(const Automaton&) const = default;
};

/// The automaton of the empty class, which has no state.
Automaton empty_automaton(const Space& space);

/// Throws std::invalid_argument unless the tables fit together.
void check_automaton(const Automaton& automaton);

/// The state of a symbol whose arguments have these states.
inline State vertex_state(const Automaton& automaton, std::span<const State> subtrees,
                          std::size_t symbol = Space::vertex) {
  if (subtrees.empty()) return automaton.constant(symbol).state;
  const StepsView steps = automaton.steps(symbol);
  State row = subtrees.back();
  if (subtrees.size() == 1) return row == dead ? dead : steps.step(steps.left[row], 0);
  for (std::size_t slot = subtrees.size() - 1; slot-- > 0;) row = steps.join(subtrees[slot], row);
  return row;
}

/// The state of a member of the automaton's space. O(n).
State tree_state(const Automaton& automaton, const Shape& tree);

/// The minimal automaton with the same members and marks. Every given state must be reachable.
Automaton minimal(Automaton automaton);

/// The size of the smallest member, or infinity if there is none. O(cells log cells).
double smallest_size(const Automaton& automaton);

/// The least member by size, and for trees then by preorder. Throws LimitError if it is too large
/// to build.
std::optional<Shape> smallest_tree(const Automaton& automaton);

/// The minimal automaton of the trees that avoid all patterns. An empty class has no state.
/// Throws LimitError past the memory budget, or past `most_bytes` if that is smaller.
Automaton avoiding_automaton(std::span<const Shape> patterns, const Space& space,
                             double most_bytes = std::numeric_limits<double>::infinity());

/// The automaton of all trees that marks where each of at most 64 patterns sits.
Automaton marking_automaton(std::span<const Shape> patterns, const Space& space);

/// The automaton that accepts the members of `within`, and marks where each pattern sits.
Automaton marking_automaton(std::span<const Shape> patterns, const Automaton& within);

/// The states of a Matcher that the avoiding trees reach, or with `marking` those that any tree
/// reaches. The state of the empty tree comes first. Throws LimitError past the memory budget, or
/// past `most_bytes` if that is smaller.
std::vector<std::vector<std::uint64_t>> reachable_bits(
    std::span<const Shape> patterns, unsigned arity, bool marking,
    double most_bytes = std::numeric_limits<double>::infinity());

/// Tests whether the class is closed under removing the largest vertex and under adding one at
/// either end of the right spine. Then Algorithm H lists it (Gregor, Muetze and Namrata, Section
/// 4.3). Returns null if it is closed, and otherwise a clause that says how it is not.
const char* slide_fault(const Automaton& automaton);
inline bool slides_suffice(const Automaton& automaton) { return slide_fault(automaton) == nullptr; }

}  // namespace treeavoid
