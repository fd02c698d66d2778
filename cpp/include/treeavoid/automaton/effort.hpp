// Builds an automaton in whichever of several ways turns out to be the cheapest.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "treeavoid/automaton/automaton.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {

using SharedAutomaton = std::shared_ptr<const Automaton>;

/// *Work* is counted in words that are read or written, so it is the same on every machine. A unit
/// takes about a nanosecond, and so `slight_work` about a millisecond.
constexpr double slight_work = 1 << 20, any_work = std::numeric_limits<double>::infinity();

/// The work that was allowed is spent. More might succeed.
struct Exhausted : LimitError {
  Exhausted() : LimitError("the automaton is larger than it is worth here") {}
};

/// The work that one attempt may still do.
struct Effort {
  double left = any_work;

  /// Takes this work from what is left, and calls poll(). Throws Exhausted if too little was left.
  void spend(double work);
};

/// One way to build an automaton. It charges its work to the Effort.
using Way = std::function<SharedAutomaton(Effort&)>;

/// Tries the ways in turn, with four times the work in each round, until one succeeds. Throws
/// Exhausted past `most_work`, and another LimitError if every way passes the memory budget.
SharedAutomaton race(std::vector<Way> ways, double most_work);

inline SharedAutomaton shared(Automaton automaton) {
  return std::make_shared<const Automaton>(std::move(automaton));
}

}  // namespace treeavoid
