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

/// A *machine* computes the joins that an Automaton looks up (see automaton.hpp for the words).
///
/// Its state is an array of words, of which the first is the `missing` count. In place of left and
/// right numbers it has two more arrays: the *left* of a state holds all that a join reads from it
/// as the first operand, and the *right* all that it reads from it as the second. Two arrays are
/// the same state, left or right just if all their words are equal.
class Machine {
 public:
  struct Layout {
    unsigned arity;                  // that of the space
    std::size_t state, left, right;  // the lengths of those arrays, in words
    bool marking = false;            // whether the machine gives marks
    Space space = arity;
  };

  explicit Machine(Layout sizes) : layout(std::move(sizes)) {}
  virtual ~Machine() = default;

  /// Chooses the symbol to which later calls refer; accepts() and forget() refer to none. A machine
  /// for trees may ignore it: start() refers to the empty tree, and the others to the vertex.
  virtual void select(std::size_t /*symbol*/) {}

  /// start() writes the state of a constant, and join() the state after one step. Both add to
  /// `marks`, and return false if the state is dead.
  virtual bool start(Word* state, Word& marks) = 0;
  virtual bool join(const Word* left, const Word* right, Word* state, Word& marks) = 0;

  /// Writes the right of a state, which may be that of a tree or of a row.
  virtual void as_right(const Word* state, Word* right) = 0;

  /// Writes the right with which the one argument of a unary symbol is joined. By default it is a
  /// 1, for the argument that is missing, and then zeros.
  virtual void no_argument(Word* right);

  /// The next three are called only with the states of whole trees, never with those of rows.
  virtual void as_left(const Word* state, Word* left) = 0;
  virtual bool accepts(const Word* state) = 0;

  /// May clear the parts of a state that cannot matter if at most `room` vertices lie outside the
  /// tree, so that fewer states are distinct. For a term, `room` bounds the steps of the automaton
  /// outside it. Each symbol with arguments takes one step or more.
  virtual void forget(Word* /*state*/, std::uint64_t /*room*/) {}

  const Layout layout;
};

/// The memory that one cell of a table is taken to need. A cell is held while exploring, in the
/// table, and once more while the table is minimised.
constexpr double cell_bytes = 48;

/// Builds the tables of all states that a machine reaches. The states are numbered in an order that
/// depends only on how they join. If `reached` is given, it gets their words.
Automaton explore(Machine& machine, Effort& effort, Interner<Word>* reached = nullptr);

/// Builds an automaton that accepts the members up to a size, and no larger tree. It visits only
/// what such trees reach, so it never does more work than there are trees. Marks are left out.
///
/// For terms the signature must be finite. The automaton then accepts the members that take at most
/// most_steps(signature, size) steps, among which some may be larger.
Automaton explore_to(Machine& machine, std::uint64_t size, Effort& effort);

/// A machine that accepts the trees with exactly so many matches of all the patterns together; 0
/// gives the avoiders. The patterns must outlive the machine.
std::unique_ptr<Machine> copies_machine(std::span<const Shape> patterns, const Space& space,
                                        std::uint64_t copies);

/// A machine that accepts all trees, and marks where each of at most 64 patterns sits. The patterns
/// must outlive the machine.
std::unique_ptr<Machine> marking_machine(std::span<const Shape> patterns, const Space& space);

/// The minimal automaton of copies_machine(). For the avoiders of three or more patterns it also
/// tries to intersect the patterns one by one, and takes the way that finishes first.
SharedAutomaton copies_automaton(std::span<const Shape> patterns, const Space& space,
                                 std::uint64_t copies, double most_work);

/// A machine that accepts the members with at most so many symbols with arguments on any path from
/// the root. For trees, exploring it gives an automaton that is already minimal.
std::unique_ptr<Machine> height_machine(std::uint64_t height, const Space& space);

/// Makes a new machine at each call. Several threads may call it.
using MachineMaker = std::function<std::unique_ptr<Machine>()>;

/// Makes machines that accept the terms which a grammar derives. Throws std::invalid_argument
/// unless its rules fit the space.
MachineMaker grammar_machines(const Grammar& grammar, const Space& space);

/// Restricts a machine to the members of its space. That changes it only if the space has hidden
/// symbols, since then some trees of its symbols are no members.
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

/// Runs two machines side by side, as the inputs of a formula with one gate.
std::unique_ptr<Machine> product_machine(Combination how, std::unique_ptr<Machine> first,
                                         std::unique_ptr<Machine> second);

/// A *fold* defines a class by two functions: `vertex` gives the state of a tree from those of its
/// subtrees, and `accepts` says whether a state is that of members. The caller numbers the states
/// in the order of their first appearance, from 0 for the empty tree.
struct Fold {
  std::function<State(std::span<const State>)> vertex;
  std::function<bool(State)> accepts;
};

/// A fold over terms. Its `vertex` also gets the symbol, and is called for constants too.
struct TermFold {
  std::function<State(std::size_t symbol, std::span<const State>)> vertex;
  std::function<bool(State)> accepts;
};

/// Throws LimitError unless a table of states^power cells fits the memory budget.
void require_room_for_fold(std::uint64_t states, unsigned power);

/// The minimal automaton of a fold. It calls `vertex` about states^arity times for each symbol.
Automaton fold_automaton(const TermFold& fold, const Space& space);
Automaton fold_automaton(const Fold& fold, unsigned arity);

/// The minimal automaton of the mirror images.
Automaton mirror_automaton(const Automaton& automaton);

}  // namespace treeavoid
