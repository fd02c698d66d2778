// From an automaton to its polynomial system. Seeded samples depend on the order of its terms.
#include <algorithm>
#include <map>

#include "rectangles.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

/// Puts the rows in an order in which a term without x uses only earlier ones. `stage` must rise
/// along such uses.
System in_stages(System rows, const std::vector<std::uint32_t>& stage, std::vector<int>& place) {
  std::vector<std::size_t> order(rows.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return stage[i]; });
  place.resize(rows.size());
  for (std::size_t i = 0; i < order.size(); ++i) place[order[i]] = static_cast<int>(i);
  System system;
  system.reserve(rows.size());
  for (const std::size_t i : order) {
    for (Term& term : system.emplace_back(std::move(rows[i]))) {
      if (term.a >= 0) term.a = place[static_cast<std::size_t>(term.a)];
      if (term.b >= 0) term.b = place[static_cast<std::size_t>(term.b)];
    }
  }
  return system;
}

}  // namespace

System counting_system(const Automaton& automaton, std::vector<int>* places) {
  if (!automaton.signature.empty()) return term_system(automaton, places);
  // The unknowns are the states, the left numbers, the right numbers, sums of those, and the total.
  // A size is settled first for whole trees, then for rows from the shortest on.
  const auto states = static_cast<int>(automaton.states());
  const int first_right = states + static_cast<int>(automaton.lefts);
  System rows(automaton.states() + automaton.lefts + automaton.rights);
  std::vector<std::uint32_t> stage(rows.size());
  const auto add_to_sum = [&](std::size_t sum, int part) {
    rows[sum].push_back({.a = part});
    stage[sum] = stage[static_cast<std::size_t>(part)] + 1;
  };
  std::vector<Term> total;
  for (State q = 0; q < automaton.states(); ++q) {
    const std::uint32_t missing = automaton.missing[q];
    stage[q] = missing == 0 ? 0 : 3 * (automaton.arity - 1 - missing);
    add_to_sum(static_cast<std::size_t>(first_right) + automaton.right[q], static_cast<int>(q));
    if (missing != 0) continue;
    add_to_sum(automaton.states() + automaton.left[q], static_cast<int>(q));
    if (automaton.accepts(q)) total.push_back({.a = static_cast<int>(q)});
  }
  if (states > 0)
    rows[0].push_back({.marks = automaton.leaf_marks, .symbol = static_cast<int>(Node::blank)});

  std::map<std::pair<State, std::uint64_t>, std::map<int, Sides>> steps;
  for (std::uint32_t l = 0; l < automaton.lefts; ++l) {
    poll(16 * automaton.rights);
    for (std::uint32_t r = 0; r < automaton.rights; ++r) {
      const std::size_t cell = std::size_t{l} * automaton.rights + r;
      if (automaton.table[cell] == dead) continue;
      const std::uint64_t marks = automaton.marks.empty() ? 0 : automaton.marks[cell];
      steps[{automaton.table[cell], marks}][states + static_cast<int>(l)].push_back(
          first_right + static_cast<int>(r));
    }
  }
  Sums sums(rows);
  for (const auto& [target, rights_of_left] : steps) {
    poll(64 * rights_of_left.size());
    const auto [q, marks] = target;
    for (const auto& [lefts, rights] : rectangles(rights_of_left)) {
      const bool whole = automaton.missing[q] == 0;
      const int symbol = whole ? static_cast<int>(Node::child) : -1;
      const Term term{1, whole, marks, sums.of(lefts), sums.of(rights), symbol};
      rows[q].push_back(term);
    }
  }
  while (stage.size() < rows.size()) {  // a sum comes after its parts
    stage.push_back(stage[static_cast<std::size_t>(rows[stage.size()].back().a)] + 1);
  }
  rows.push_back(total);
  stage.push_back(3 * automaton.arity);
  std::vector<int> place;
  System system = in_stages(std::move(rows), stage, place);
  if (places != nullptr) places->assign(place.begin(), place.begin() + states);
  return system;
}

}  // namespace treeavoid
