// The least member of a class, by Knuth's form of Dijkstra's algorithm.
//
// Preorders of one size compare by the size of the left side, then by the left side, then by the
// right. So the least tree in a state joins the least trees of two sides, and the order in which
// states are settled is the order of their trees.
#include <algorithm>
#include <compare>
#include <queue>

#include "treeavoid/automaton/automaton.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// A constant, or a tree or row as the join of two that are settled. Sizes may be astronomical.
struct Candidate {
  double size;
  unsigned arguments;  // of a row, which comes after its parts of the same size; 0 for a tree
  std::size_t symbol;
  std::uint32_t left, right;  // places in the order of settling, or dead for nothing
  State state;
  std::partial_ordering operator<=>(const Candidate&) const = default;
};

Shape tree_of(const Space& space, const std::vector<Candidate>& settled) {
  require(Limit::tree_size, std::min(settled.back().size, 1e300), "the smallest tree");
  if (space.is_trees()) {
    checked_keys(static_cast<std::uint64_t>(settled.back().size), space.arity());
  }
  Shape tree{space.arity(), {}};
  for (std::vector<Candidate> pending{settled.back()}; !pending.empty();) {
    const Candidate part = pending.back();
    pending.pop_back();
    if (part.arguments == 0) tree.nodes.push_back(space.node(part.symbol));
    for (const std::uint32_t side : {part.right, part.left}) {
      if (side != dead) pending.push_back(settled[side]);
    }
    if (tree.nodes.size() % 65536 == 0) {  // weightless symbols may be many more than the size
      require(Limit::memory, static_cast<double>(tree.nodes.size()), "the smallest tree");
    }
  }
  return tree;
}

/// The least trees and rows of the states, up to the first member; none if there is no member.
std::vector<Candidate> settle(const Automaton& automaton) {
  const Space space = automaton.space();
  std::vector<Candidate> settled;
  std::vector<std::optional<Candidate>> best(automaton.states());
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;
  const auto offer = [&](const Candidate& made) {
    const State q = made.state;
    if (q != dead && (!best[q] || made < *best[q])) queue.push(*(best[q] = made));
  };
  const auto offer_join = [&](std::size_t symbol, std::uint32_t left, std::uint32_t right) {
    const StepsView steps = automaton.steps(symbol);
    const std::uint32_t r = right == dead ? 0 : steps.right[settled[right].state];
    const State q = steps.step(steps.left[settled[left].state], r);
    if (q == dead) return;
    const double parts = settled[left].size + (right == dead ? 0 : settled[right].size);
    if (automaton.missing[q] == 0) {
      return offer({parts + space[symbol].weight, 0, symbol, left, right, q});
    }
    offer({parts, space[symbol].arity - automaton.missing[q], symbol, left, right, q});
  };
  // The first settled state with a left or right number stands for all others with it.
  struct FirstStates {
    std::vector<std::uint32_t> places;
    std::vector<bool> met;

    bool add(std::uint32_t number, std::uint32_t place) {
      if (number == dead || met[number]) return false;
      met[number] = true;
      places.push_back(place);
      return true;
    }
  };
  std::vector<FirstStates> lefts(space.size()), rights(space.size());
  for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
    if (space[symbol].arity == 0) {
      offer({1.0 * space[symbol].weight, 0, symbol, dead, dead, automaton.constant(symbol).state});
      continue;
    }
    lefts[symbol].met.resize(automaton.steps(symbol).lefts);
    rights[symbol].met.resize(automaton.steps(symbol).rights);
    if (space[symbol].arity == 1) rights[symbol].places.push_back(dead);
  }
  for (std::vector<bool> done(automaton.states()); !queue.empty();) {
    const State q = queue.top().state;
    if (!done[q]) settled.push_back(queue.top());
    queue.pop();
    if (done[q]) continue;
    done[q] = true;
    if (automaton.accepts(q)) return settled;
    const auto place = static_cast<std::uint32_t>(settled.size() - 1);
    for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
      if (space[symbol].arity == 0) continue;
      poll(8 * (lefts[symbol].places.size() + rights[symbol].places.size()));
      if (lefts[symbol].add(automaton.steps(symbol).left[q], place)) {
        for (const std::uint32_t right : rights[symbol].places) offer_join(symbol, place, right);
      }
      if (rights[symbol].add(automaton.steps(symbol).right[q], place)) {
        for (const std::uint32_t left : lefts[symbol].places) offer_join(symbol, left, place);
      }
    }
  }
  return {};
}

}  // namespace

double smallest_size(const Automaton& automaton) {
  const auto settled = settle(automaton);
  return settled.empty() ? std::numeric_limits<double>::infinity() : settled.back().size;
}

std::optional<Shape> smallest_tree(const Automaton& automaton) {
  const auto settled = settle(automaton);
  if (settled.empty()) return std::nullopt;
  return tree_of(automaton.space(), settled);
}

}  // namespace treeavoid
