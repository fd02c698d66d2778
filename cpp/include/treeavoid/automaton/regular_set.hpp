// Regular sets of trees, which build their automaton when it is first needed and then keep it.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {

class RegularSet;
using SharedSet = std::shared_ptr<const RegularSet>;

/// Several threads may use one set. Whatever builds an automaton throws LimitError past the memory
/// budget, and Exhausted past `most_work`.
class RegularSet : public std::enable_shared_from_this<RegularSet> {
 public:
  virtual ~RegularSet() = default;

  const Space& space() const { return space_; }
  unsigned arity() const { return space_.arity(); }

  /// Tests one tree, and builds no automaton for that. Throws std::invalid_argument for a tree of
  /// another space.
  bool contains(const Shape& tree) const;

  /// The minimal automaton.
  SharedAutomaton automaton(double most_work = any_work) const;

  /// An automaton that is right for the trees up to this size. It is whichever of three is the
  /// cheapest to build: the whole automaton, that of within(size), and the one that explore_to()
  /// gives. If the signature is not finite, it is the whole one.
  SharedAutomaton automaton_to(std::uint64_t size, double most_work = any_work) const;

  /// The first of the three automata of automaton_to() that fits the memory budget. So the result
  /// does not depend on what was built before, and is the same in every run.
  SharedAutomaton canonical_automaton_to(std::uint64_t size) const;

  /// The member that smallest_tree() chooses, or nothing if the set is empty.
  std::optional<Shape> smallest() const { return smallest_tree(*automaton_to_first_member()); }
  bool is_empty() const { return automaton_to_first_member()->states() == 0; }

  /// The automaton if it has been built, else null.
  SharedAutomaton built() const;

  /// A machine for the set, which reads the automaton if that has been built. The machine must not
  /// outlive the set.
  std::unique_ptr<Machine> machine() const;

  /// A set with the same trees up to this size that may be simpler. For example, it leaves out the
  /// patterns that are too large to occur.
  virtual SharedSet within(std::uint64_t size) const;

 protected:
  explicit RegularSet(Space space, SharedAutomaton automaton = nullptr);

 private:
  // Each kind of set defines these: a test of one tree, a machine, and a way to build the minimal
  // automaton. They are called only while the automaton has not been built.
  virtual bool test(const Shape& tree) const = 0;
  virtual std::unique_ptr<Machine> own_machine() const = 0;
  virtual SharedAutomaton build(double most_work) const = 0;

  /// What has been built, and which attempts at the whole automaton have failed.
  struct Memory {
    SharedAutomaton whole, sized;
    std::uint64_t size = 0;           // up to which `sized` is right
    double too_little_work = 0;       // the work with which an attempt was exhausted
    std::uint64_t too_few_bytes = 0;  // the memory budget under which an attempt failed
    std::exception_ptr refusal;       // the error of that attempt
  };
  Memory recall() const;
  SharedAutomaton automaton_to_first_member() const;

  Space space_;
  mutable std::mutex mutex_;  // never held while building, so a Watch may call back into the set
  mutable Memory memory_;
};

/// The trees with exactly so many matches of all the patterns together; 0 gives the avoiders.
SharedSet with_copies(std::vector<Shape> patterns, const Space& space, std::uint64_t copies);

/// The trees with at most so many symbols with arguments on any path from the root.
SharedSet with_height(std::uint64_t height, const Space& space);

/// The set that these machines accept. They must accept only members of their space.
SharedSet accepted_by(MachineMaker make);

/// The set that an automaton accepts, which need not be minimal. Throws std::invalid_argument
/// unless its tables fit together.
SharedSet accepted_by(Automaton automaton);

/// A Boolean combination of two sets. Throws std::invalid_argument if their spaces differ.
SharedSet combined(Combination how, SharedSet first, SharedSet second);

SharedSet complement(SharedSet set);

}  // namespace treeavoid
