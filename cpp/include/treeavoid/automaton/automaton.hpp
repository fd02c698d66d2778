// Bottom-up tree automata with accepting states.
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

/// The state of every tree that is a subtree of no member. It has no row in any table.
constexpr State dead = std::numeric_limits<State>::max();

/// How an automaton reads the arguments of one symbol: one at a time, from the last, so that its
/// steps are binary at every arity. A *row* is the last two or more arguments, short of all.
/// join(a, b) puts the argument a before b, which is the last argument or a row, and gives the
/// state of a longer row or of the whole. A symbol with one argument has the single right number 0,
/// which stands for nothing. A constant has no steps.
template <template <class> class Field>
struct BasicSteps {
  Field<std::vector<std::uint32_t>>
      left;  // states that act alike as `a` share a number; rows: dead
  Field<std::vector<std::uint32_t>> right;  // likewise as `b`; the rows of other symbols: dead
  Field<std::uint32_t> lefts, rights;
  Field<std::vector<State>> table;  // lefts * rights
  Field<std::vector<std::uint64_t>>
      marks;  // when counting occurrences: the patterns that sit at a step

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

/// The six fields of some steps, as steps of another kind.
template <class Kind>
Kind steps_as(auto& steps) {
  return {steps.left, steps.right, steps.lefts, steps.rights, steps.table, steps.marks};
}

/// State 0 of trees is the empty tree's. A minimal automaton is numbered canonically, so `==` on
/// two of them is equality of classes.
struct Automaton {
  struct Constant {
    State state = dead;
    std::uint64_t marks = 0;
    auto operator<=>(const Constant&) const = default;
  };

  unsigned arity = 2;                  // as for a Space: 0 for terms
  std::vector<std::uint32_t> missing;  // arguments that a state's row lacks; 0 for a whole member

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

/// That of the empty class, which has no state.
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

/// The same for the members of a class.
Automaton marking_automaton(std::span<const Shape> patterns, const Automaton& within);

/// The states of the containment DP (see Matcher) that avoiding trees reach, or with `marking` all
/// trees. The empty tree's is the first. Throws LimitError as avoiding_automaton() does.
std::vector<std::vector<std::uint64_t>> reachable_bits(
    std::span<const Shape> patterns, unsigned arity, bool marking,
    double most_bytes = std::numeric_limits<double>::infinity());

/// Whether the class is closed under removing the largest vertex and under adding one at either
/// end of the right spine. Then Algorithm H lists it (Gregor, Muetze and Namrata, Section 4.3).
/// slide_fault() says how it is not closed, as a clause, or is null.
const char* slide_fault(const Automaton& automaton);
inline bool slides_suffice(const Automaton& automaton) { return slide_fault(automaton) == nullptr; }

}  // namespace treeavoid
