// The system of an automaton of codes, on which seeded samples of terms and stored certificates
// rest.
#include "rectangles.hpp"
#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {

// The terms come first. Their rows use lists only times a power of x, so all else can follow.
System code_system(const Automaton& automaton, std::vector<int>* places) {
  const TermSteps steps(automaton);
  System rows(steps.terms());
  Sums sums(rows);
  const auto add_row = [&](std::vector<Term> row) {
    rows.push_back(std::move(row));
    return static_cast<int>(rows.size()) - 1;
  };
  std::vector<Sides> lists{{-1}};  // by length and state, the unknown; the empty list is 1
  for (std::size_t length = 0; length < steps.prepended.size(); ++length) {
    std::vector<std::map<int, Sides>> pairs(steps.lists[length + 1]);
    for (std::size_t cell = 0; cell < steps.prepended[length].size(); ++cell) {
      poll(16);
      if (const State list = steps.prepended[length][cell]; list != dead) {
        const auto term = static_cast<int>(cell / steps.lists[length]);
        pairs[list][term].push_back(lists[length][cell % steps.lists[length]]);
      }
    }
    lists.emplace_back();
    for (const auto& rights_of_left : pairs) {
      std::vector<Term> row;
      for (const auto& [lefts, rights] : rectangles(rights_of_left)) {
        row.push_back({.a = sums.of(lefts), .b = sums.of(rights)});
      }
      lists.back().push_back(add_row(std::move(row)));
    }
  }
  for (std::size_t symbol = 0; symbol < steps.applied.size(); ++symbol) {
    for (std::size_t list = 0; list < steps.applied[symbol].size(); ++list) {
      if (const State term = steps.applied[symbol][list]; term != dead) {
        rows[term].push_back({1, steps.weights[symbol], steps.marks[symbol][list],
                              lists[steps.arities[symbol]][list], -1, static_cast<int>(symbol)});
      }
    }
  }
  std::vector<Term> total;
  Sides states;
  for (int term = 0; term < static_cast<int>(steps.terms()); ++term) {
    if (steps.accepting[states.size()]) total.push_back({.shift = steps.offset, .a = term});
    states.push_back(term);
  }
  add_row(std::move(total));
  for (const Sides& some : std::span(lists).subspan(1)) {
    states.insert(states.end(), some.begin(), some.end());
  }
  if (places != nullptr) *places = std::move(states);
  return rows;
}

}  // namespace treeavoid
