// From an automaton to its polynomial system. Seeded samples depend on the order of its terms.
#include <algorithm>
#include <map>
#include <stdexcept>

#include "rectangles.hpp"
#include "treeavoid/series/distribution.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/invariant.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// Adds an unknown for each left or right number, the sum of its states, and gives the first.
int add_sides(System& rows, const std::vector<std::uint32_t>& of_state, std::uint32_t count) {
  const std::size_t first = rows.size();
  rows.resize(first + count);
  for (State q = 0; q < of_state.size(); ++q) {
    if (of_state[q] != dead) rows[first + of_state[q]].push_back({.a = static_cast<int>(q)});
  }
  return static_cast<int>(first);
}

/// The step that completes a member carries its symbol, and x to the weight of that.
void add_steps(System& rows, const Automaton& automaton, const Space& space, std::size_t symbol) {
  const StepsView steps = automaton.steps(symbol);
  const bool is_unary = space[symbol].arity == 1;
  const int first_left = add_sides(rows, steps.left, steps.lefts);
  const int first_right = is_unary ? -1 : add_sides(rows, steps.right, steps.rights);
  std::map<std::pair<State, std::uint64_t>, std::map<int, Sides>> by_target;
  for (std::uint32_t l = 0; l < steps.lefts; ++l) {
    poll(16 * steps.rights);
    for (std::uint32_t r = 0; r < steps.rights; ++r) {
      const std::size_t cell = steps.cell(l, r);
      if (steps.table[cell] == dead) continue;
      by_target[{steps.table[cell], steps.marks_at(cell)}][first_left + static_cast<int>(l)]
          .push_back(first_right + static_cast<int>(r));
    }
  }
  Sums sums(rows);
  for (const auto& [target, rights_of_left] : by_target) {
    poll(64 * rights_of_left.size());
    const auto [q, marks] = target;
    for (const auto& [lefts, rights] : rectangles(rights_of_left)) {
      Term term{.marks = marks, .a = sums.of(lefts), .b = sums.of(rights)};
      if (automaton.missing[q] == 0) {
        term.shift = space[symbol].weight;
        term.symbol = static_cast<int>(space.node(symbol));
      }
      rows[q].push_back(term);
    }
  }
}

/// The first unknowns are the states, and the last is the total.
System rows_of(const Automaton& automaton, const Space& space) {
  System rows(automaton.states());
  for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
    const auto [q, marks] = automaton.constant(symbol);
    if (space[symbol].arity > 0 || q == dead) continue;
    rows[q].push_back(
        {1, space[symbol].weight, marks, -1, -1, static_cast<int>(space.node(symbol))});
  }
  for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
    if (space[symbol].arity > 0) add_steps(rows, automaton, space, symbol);
  }
  std::vector<Term>& total = rows.emplace_back();
  for (State q = 0; q < automaton.states(); ++q) {
    if (automaton.accepts(q)) total.push_back({.a = static_cast<int>(q)});
  }
  return rows;
}

/// Divides each unknown but the total by the power of x at which it starts, and gives those powers.
/// Afterwards, terms without x go in a circle only if a member can grow without gaining in size.
std::vector<std::uint32_t> divide_by_least_powers(System& rows) {
  constexpr double too_far = 1u << 30;
  std::vector<std::uint32_t> least(rows.size(), dead);
  const auto start_of = [&](const Term& term) {
    double power = term.shift;
    for (const int u : {term.a, term.b}) power += u < 0 ? 0 : least[static_cast<std::size_t>(u)];
    return power;
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t u = 0; u < rows.size(); ++u) {
      poll(4 * rows[u].size());
      for (const Term& term : rows[u]) {
        const bool has_factors = start_of(term) < dead;
        const double power = std::min(start_of(term), too_far);
        if (!has_factors || power >= least[u]) continue;
        least[u] = static_cast<std::uint32_t>(power);
        changed = true;
      }
    }
  }
  if (std::ranges::count(least, too_far) > 0) {
    throw LimitError("the class has a state whose smallest term is larger than 2^30");
  }
  least.back() = 0;
  for (std::size_t u = 0; u < rows.size(); ++u) {
    for (Term& term : rows[u]) term.shift = static_cast<unsigned>(start_of(term) - least[u]);
  }
  return least;
}

/// The unknowns in an order in which a term without x uses only earlier ones. The total stays last.
std::vector<std::size_t> solving_order(const System& rows, const Space& space) {
  enum Progress : std::uint8_t { waiting, open, done };
  struct Visit {
    std::size_t unknown, factors_seen;
  };
  std::vector<Progress> progress(rows.size(), waiting);
  std::vector<std::size_t> order;
  std::vector<Visit> path;
  const auto refuse_cycle = [&] {
    int symbol = -1;  // the last one on the path, which is on the cycle
    for (const Visit& visit : path) {
      const int own = rows[visit.unknown][(visit.factors_seen - 1) / 2].symbol;
      if (own >= 0) symbol = own;
    }
    const Symbol& found = space[space.symbol(static_cast<Node>(symbol))];
    const char* advice = found.role == Role::link ? "; give its arguments a weight, as x/0:1" : "";
    throw std::invalid_argument("a weightless cycle through " + found.name +
                                " gives the class infinitely many terms of one size" + advice);
  };
  for (std::size_t first = 0; first < rows.size(); ++first) {
    if (progress[first] == waiting) path.push_back({first, 0});
    while (!path.empty()) {
      auto& [unknown, seen] = path.back();
      progress[unknown] = seen == 2 * rows[unknown].size() ? done : open;
      if (progress[unknown] == done) {
        order.push_back(unknown);
        path.pop_back();
        continue;
      }
      const Term& term = rows[unknown][seen / 2];
      const int factor = seen++ % 2 == 0 ? term.a : term.b;
      if (term.shift > 0 || factor < 0) continue;
      const auto next = static_cast<std::size_t>(factor);
      if (progress[next] == open) refuse_cycle();
      if (progress[next] == waiting) path.push_back({next, 0});
    }
  }
  TREEAVOID_INVARIANT(order.size() == rows.size() && order.back() == rows.size() - 1);
  return order;
}

}  // namespace

System counting_system(const Automaton& automaton, std::vector<int>* places,
                       std::vector<std::uint32_t>* offsets) {
  if (!automaton.signature.empty()) return code_system(automaton, places);
  const Space space = automaton.space();
  return in_solving_order(rows_of(automaton, space), space, automaton.states(), places, offsets);
}

System in_solving_order(System rows, const Space& space, std::size_t states,
                        std::vector<int>* places, std::vector<std::uint32_t>* offsets) {
  const auto is_weightless = [](const Symbol& symbol) {
    return symbol.arity > 0 && symbol.weight == 0;
  };
  std::vector<std::uint32_t> least;
  if (std::ranges::any_of(space.symbols(), is_weightless)) least = divide_by_least_powers(rows);
  least.resize(states);
  if (offsets != nullptr) *offsets = std::move(least);

  const auto order = solving_order(rows, space);
  std::vector<int> place(rows.size());
  for (std::size_t i = 0; i < order.size(); ++i) place[order[i]] = static_cast<int>(i);
  System system;
  system.reserve(rows.size());
  for (const std::size_t i : order) {
    for (Term& term : system.emplace_back(std::move(rows[i]))) {
      if (term.a >= 0) term.a = place[static_cast<std::size_t>(term.a)];
      if (term.b >= 0) term.b = place[static_cast<std::size_t>(term.b)];
    }
  }
  place.resize(states);
  if (places != nullptr) *places = std::move(place);
  return system;
}

std::uint64_t most_nodes(const Automaton& automaton, std::uint64_t size) {
  const Space space = automaton.space();
  if (is_finite(space.symbols())) return term_width(space.symbols(), size);
  // With a mark on each symbol, the degree of a polynomial is its largest number of symbols.
  std::vector<int> places;
  std::vector<std::uint32_t> offsets;
  System system = counting_system(automaton, &places, &offsets);
  for (auto& row : system) {
    for (Term& term : row) term.marks = term.symbol >= 0;
  }
  std::vector<Term>& all_states = system.emplace_back();
  for (State q = 0; q < places.size(); ++q) {
    all_states.push_back({.shift = offsets[q], .a = places[q]});
  }
  return std::max(1u, std::ranges::max(marked_degrees(system, size + 1)));
}

}  // namespace treeavoid
