// Automata whose states are computed on demand, and the two ways to turn one into tables.
//
// A machine says only how a subtree joins what stands to its right. Exploring, combining and
// minimising know nothing else of it, so a new kind of class is one new machine.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "treeavoid/automaton/effort.hpp"
#include "treeavoid/support/interner.hpp"
#include "treeavoid/tree/containment.hpp"

namespace treeavoid {

/// A state is a row of words, of which the first is its `missing` count (see Steps). Its *left*
/// and *right* are rows that hold all that a join reads from it on that side.
class Machine {
 public:
  struct Layout {
    unsigned arity;                  // that of the space
    std::size_t state, left, right;  // in words
    bool marking = false;
    Space space = arity;
  };

  explicit Machine(Layout sizes) : layout(std::move(sizes)) {}
  virtual ~Machine() = default;

  /// The calls that follow are about this symbol, but for accepts() and forget(). A machine for
  /// trees can do without it: start() is about the empty tree, and the others about the vertex.
  virtual void select(std::size_t /*symbol*/) {}

  /// These two write a state, add to `marks`, and return false if the state is dead. The first
  /// gives that of a constant.
  virtual bool start(Word* state, Word& marks) = 0;
  virtual bool join(const Word* left, const Word* right, Word* state, Word& marks) = 0;

  virtual void as_right(const Word* state, Word* right) = 0;

  /// The right with which the one argument of a unary symbol is joined. By default it is a 1, for
  /// the argument that is missing, and then zeros.
  virtual void no_argument(Word* right);

  /// The next three are asked of whole trees only.
  virtual void as_left(const Word* state, Word* left) = 0;
  virtual bool accepts(const Word* state) = 0;

  /// May clear what cannot matter if at most `room` vertices lie outside a tree, or outside a term
  /// at most so many steps of the automaton, of which each symbol with arguments takes one or more.
  virtual void forget(Word* /*state*/, std::uint64_t /*room*/) {}

  const Layout layout;
};

/// A cell is held while exploring, in the table, and once more while the table is minimised.
constexpr double cell_bytes = 48;

/// The states that a machine reaches, numbered in an order that depends only on how they join.
/// If `reached` is given, it gets their words.
Automaton explore(Machine& machine, Effort& effort, Interner<Word>* reached = nullptr);

/// An automaton of the members up to a size, and of no larger tree. It visits only what such trees
/// reach, so it never does more work than there are trees. Marks are left out. For terms, whose
/// signature must be finite, it has those that take no more steps than one of that size may.
Automaton explore_to(Machine& machine, std::uint64_t size, Effort& effort);

/// The trees with exactly so many matches of all the patterns together; 0 gives the avoiders.
/// The patterns must outlive the machine.
std::unique_ptr<Machine> copies_machine(std::span<const Shape> patterns, const Space& space,
                                        std::uint64_t copies);

/// All trees, with marks where each of at most 64 patterns sits. They must outlive the machine.
std::unique_ptr<Machine> marking_machine(std::span<const Shape> patterns, const Space& space);

/// The minimal automaton of copies_machine(). Avoiders are also tried pattern by pattern.
SharedAutomaton copies_automaton(std::span<const Shape> patterns, const Space& space,
                                 std::uint64_t copies, double most_work);

/// The trees with at most so many symbols with arguments on any path from the root. For trees it is
/// minimal as it stands.
std::unique_ptr<Machine> height_machine(std::uint64_t height, const Space& space);

/// Makes a new machine at each call. Several threads may call it.
using MachineMaker = std::function<std::unique_ptr<Machine>()>;

/// The machines of the terms that a grammar derives. Throws std::invalid_argument unless its rules
/// fit the space.
MachineMaker grammar_machines(const Grammar& grammar, const Space& space);

/// The machine itself, but it refuses the trees of hidden symbols that are no members of its space.
std::unique_ptr<Machine> for_members_only(std::unique_ptr<Machine> machine);

/// Whether the machine accepts a member of its space. It builds no table.
bool machine_accepts(Machine& machine, const Shape& member);

/// The machine that reads an automaton's tables.
std::unique_ptr<Machine> table_machine(SharedAutomaton automaton);

enum class Combination { both, either, only_first, exactly_one };

constexpr bool combine(Combination how, bool first, bool second) {
  switch (how) {
    case Combination::both:
      return first && second;
    case Combination::either:
      return first || second;
    case Combination::only_first:
      return first && !second;
    default:
      return first != second;
  }
}

/// One step of a Boolean formula. The values of a formula are numbered: first its inputs, and then
/// its gates. A gate combines two earlier values, and the last gate gives the result.
struct Gate {
  Combination how;
  std::size_t first, second;
};

/// Runs machines of one space side by side, as the inputs of a formula. The marks are those of the
/// first.
std::unique_ptr<Machine> formula_machine(std::vector<std::unique_ptr<Machine>> inputs,
                                         std::vector<Gate> gates);

/// The formula with one gate.
std::unique_ptr<Machine> product_machine(Combination how, std::unique_ptr<Machine> first,
                                         std::unique_ptr<Machine> second);

/// A function of the subtrees' states, which the caller numbers from 0 for the empty tree in the
/// order of their first appearance.
struct Fold {
  std::function<State(std::span<const State>)> vertex;
  std::function<bool(State)> accepts;
};

/// The same for any symbol, a constant too, and the states of its arguments.
struct TermFold {
  std::function<State(std::size_t symbol, std::span<const State>)> vertex;
  std::function<bool(State)> accepts;
};

/// Throws LimitError unless a fold with so many states can have states^power cells.
void require_room_for_fold(std::uint64_t states, unsigned power);

/// The minimal automaton of a fold. It calls `vertex` about states^arity times for each symbol.
Automaton fold_automaton(const TermFold& fold, const Space& space);
Automaton fold_automaton(const Fold& fold, unsigned arity);

/// The minimal automaton of the mirror images.
Automaton mirror_automaton(const Automaton& automaton);

}  // namespace treeavoid
