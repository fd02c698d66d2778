#include "holes.hpp"

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/invariant.hpp"

namespace treeavoid {

namespace {

/// Estimates the nanoseconds that it takes to make and look up a hole of so many words.
double work_of_a_hole(std::size_t words) { return 4.0 * static_cast<double>(words) + 30; }

}  // namespace

std::vector<Choice> choices_of(const Space& space, const Shape& member) {
  const auto ends = space.ends(member);
  std::vector<Label> before{0};  // the extent of the symbols before each
  for (const Node node : member.nodes) {
    const Symbol& symbol = space[space.symbol(node)];
    before.push_back(before.back() + symbol.weight * (space.is_trees() ? space.arity() - 1 : 1));
  }
  const auto extent = [&](std::uint32_t node) { return before[ends[node]] - before[node]; };
  std::vector<Choice> choices;
  std::vector<std::uint32_t> row_before(ends.size(), dead);  // the symbol of a row that starts here
  for (std::uint32_t node = 0; node < ends.size(); ++node) {
    if (row_before[node] != dead) choices.push_back({row_before[node], extent(node)});
    const auto symbol = static_cast<std::uint32_t>(space.symbol(member.nodes[node]));
    if (space[symbol].arity == 0) {
      if (!space.is_trees()) choices.push_back({symbol, 0});
      continue;
    }
    choices.push_back({symbol, extent(node + 1)});
    for (std::uint32_t child = ends[node + 1]; child < ends[node]; child = ends[child]) {
      if (ends[child] < ends[node]) row_before[child] = symbol;
    }
  }
  return choices;
}

/// Returns the hole of this extent in which following(q) comes after each state q. It has entries
/// only for the states that occur at that extent, so no hole is a dead end. `words` is scratch.
template <class Following>
Hole Holes::hole_of(Label extent, std::uint32_t symbol, std::vector<Hole>& words,
                    Following following) {
  if (extent == 0 && space_.is_trees()) return automaton_.states() > 0 ? following(0) : impossible;
  words.assign(first_state + automaton_.states(), impossible);
  words[extent_field] = extent;
  words[row_symbol] = dead;
  bool is_possible = false;
  for (const State q : profile_.at(extent)) {
    const Hole next = following(q);
    words[first_state + q] = next;
    if (next == impossible) continue;
    is_possible = true;
    if (automaton_.missing[q] != 0) words[row_symbol] = symbol;
  }
  credit -= work_of_a_hole(words.size());
  poll(4 * words.size());
  return is_possible ? holes_.number(words.data()) : impossible;
}

Holes::Holes(const Automaton& automaton, const SizeProfile& profile, Label extent,
             std::span<const std::uint8_t> wanted)
    : automaton_(automaton),
      space_(automaton.space()),
      profile_(profile),
      holes_(first_state + automaton.states()) {
  // Two lists of words that no real hole has take up the reserved numbers.
  for (const Hole reserved : {impossible, filled}) {
    holes_.number(std::vector<Hole>(first_state + automaton.states(), dead - reserved).data());
  }
  root_ =
      hole_of(extent, dead, left_words_, [&](State q) { return wanted[q] ? filled : impossible; });
}

double Holes::work_of_a_choice(const Automaton& automaton) {
  return (automaton.lefts + 1.0) * work_of_a_hole(automaton.states());
}

/// Returns the hole of the first argument, when `hole` is filled with this symbol, a first argument
/// of the extent `first`, and later arguments of the extent `rest`.
Hole Holes::after_split(Hole hole, std::uint32_t symbol, Label first, Label rest) {
  const StepsView steps = automaton_.steps(symbol);
  const auto after_left = [&](std::uint32_t left) {
    if (space_[symbol].arity == 1) return following(hole, steps.step(left, 0));
    return hole_of(rest, symbol, right_words_, [&](State b) {
      return steps.right[b] == dead ? impossible
                                    : following(hole, steps.step(left, steps.right[b]));
    });
  };
  by_left_.assign(steps.lefts, dead);
  credit -= 100;
  return hole_of(first, dead, left_words_, [&](State a) {
    const std::uint32_t left = steps.left[a];
    if (left == dead) return impossible;
    if (by_left_[left] == dead) by_left_[left] = after_left(left);
    return by_left_[left];
  });
}

std::pair<Choice, Hole> Holes::choose(Hole hole, Choice least) {
  TREEAVOID_INVARIANT(hole > filled && hole < holes_.size());
  const Label extent = holes_[hole][extent_field];
  const bool is_row = is_for_row(hole);
  const std::uint32_t lowest = is_row ? holes_[hole][row_symbol] : 0;
  const std::size_t end = is_row ? lowest + 1 : space_.size();
  for (std::uint32_t symbol = std::max(least.symbol, lowest); symbol < end; ++symbol) {
    const unsigned arity = space_[symbol].arity;
    const Label from = symbol == least.symbol ? least.first : 0;
    if (arity == 0) {
      const bool fits = space_[symbol].weight == extent && from == 0;
      const Hole to = fits ? following(hole, automaton_.constant(symbol).state) : impossible;
      if (to != impossible) return {{symbol, 0}, to};
      continue;
    }
    const Label added = extent_of_step(space_, symbol, !is_row);
    if (added > extent) continue;
    const Label room = extent - added;
    for (Label first = arity == 1 ? std::max(from, room) : from; first <= room; ++first) {
      const Hole to = after_split(hole, symbol, first, room - first);
      if (to != impossible) return {{symbol, first}, to};
    }
  }
  return {least, impossible};
}

}  // namespace treeavoid
