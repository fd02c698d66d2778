#include "treeavoid/automaton/machine.hpp"

#include <algorithm>

#include "treeavoid/support/control.hpp"

namespace treeavoid {

void Machine::no_argument(Word* right) {
  std::fill_n(right, layout.right, 0);
  right[0] = 1;
}

bool machine_accepts(Machine& machine, const Shape& member) {
  const Machine::Layout& layout = machine.layout;
  // The states of the subtrees that wait for their parent. Its first argument is on top.
  std::vector<Word> waiting;
  std::vector<Word> state(layout.state), left(layout.left), right(layout.right);
  Word marks = 0;
  for (std::size_t i = member.nodes.size(); i-- > 0;) {
    const std::size_t symbol = layout.space.symbol(member.nodes[i]);
    const unsigned arity = layout.space[symbol].arity;
    const std::size_t last_argument = waiting.size() - arity * layout.state;
    machine.select(symbol);
    poll(16 * layout.state * (arity + 1));
    if (arity == 0 && !machine.start(state.data(), marks)) return false;
    if (arity == 1) machine.no_argument(right.data());
    if (arity > 1) machine.as_right(&waiting[last_argument], right.data());
    for (unsigned from_last = arity > 1 ? 1 : 0; from_last < arity; ++from_last) {
      machine.as_left(&waiting[last_argument + from_last * layout.state], left.data());
      if (!machine.join(left.data(), right.data(), state.data(), marks)) return false;
      if (state[0] != 0) machine.as_right(state.data(), right.data());
    }
    waiting.resize(last_argument);
    waiting.insert(waiting.end(), state.begin(), state.end());
  }
  return machine.accepts(waiting.data());
}

}  // namespace treeavoid
