#include "treeavoid/automaton/automaton.hpp"

#include <algorithm>
#include <stdexcept>

#include "treeavoid/support/control.hpp"

namespace treeavoid {

namespace {

void demand(bool holds) {
  if (!holds) throw std::invalid_argument("the tables of the automaton do not fit together");
}

/// `readers` counts for each row the symbols that read it.
void check_steps(const Automaton& a, StepsView steps, unsigned arity,
                 std::vector<unsigned>& readers) {
  const std::size_t states = arity == 0 ? 0 : a.states();
  demand(steps.left.size() == states && steps.right.size() == states);
  demand(steps.table.size() == std::size_t{steps.lefts} * steps.rights);
  demand(arity > 0 || steps.table.empty());
  for (const State q : steps.table) demand(q == dead || q < a.states());
  const auto check_column = [&](std::uint32_t right, std::uint32_t missing) {
    demand(right < steps.rights);
    poll(steps.lefts);
    for (std::uint32_t l = 0; l < steps.lefts; ++l) {
      const State q = steps.step(l, right);
      demand(q == dead || (a.missing[q] == missing && (missing == 0 || steps.right[q] != dead)));
    }
  };
  if (arity == 1 && states > 0) check_column(0, 0);
  for (State q = 0; q < states; ++q) {
    const bool whole = a.missing[q] == 0;
    demand(whole ? steps.left[q] < steps.lefts : steps.left[q] == dead);
    if (steps.right[q] == dead && (!whole || arity == 1)) continue;
    demand(a.missing[q] + std::uint64_t{1} < arity);
    check_column(steps.right[q], (whole ? arity - 1 : a.missing[q]) - 1);
    ++readers[q];
  }
}

}  // namespace

Automaton empty_automaton(const Space& space) {
  Automaton automaton;
  automaton.arity = space.arity();
  if (space.is_trees()) return automaton;
  automaton.terms = space;
  automaton.later_steps.resize(space.size() - 1);
  automaton.constants.resize(space.size());
  return automaton;
}

void check_automaton(const Automaton& a) {
  const Space space = a.space();
  demand(a.accepting.size() == a.states());
  demand(a.terms ? a.step_tables() == space.size() && a.constants.size() == space.size()
                 : a.step_tables() == 1);
  std::vector<unsigned> readers(a.states());
  for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
    if (symbol < a.step_tables()) check_steps(a, a.steps(symbol), space[symbol].arity, readers);
    const State q = space[symbol].arity == 0 ? a.constant(symbol).state : dead;
    demand(q == dead || (q < a.states() && a.missing[q] == 0));
  }
  for (State q = 0; q < a.states(); ++q) {
    demand(a.missing[q] == 0 || (readers[q] == 1 && !a.accepts(q)));
  }
}

State tree_state(const Automaton& automaton, const Shape& tree) {
  const Space space = automaton.space();
  space.check(tree, false);
  // The subtrees that wait for their parent fill this from its end, so the first one is on top.
  std::vector<State> waiting(tree.nodes.size());
  std::size_t top = waiting.size();
  for (std::size_t i = tree.nodes.size(); i-- > 0;) {
    const std::size_t symbol = space.symbol(tree.nodes[i]);
    const unsigned arity = space[symbol].arity;
    const State state = vertex_state(automaton, std::span(waiting).subspan(top, arity), symbol);
    top += arity;
    waiting[--top] = state;
  }
  return waiting[top];
}

}  // namespace treeavoid
