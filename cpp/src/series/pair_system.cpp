#include "treeavoid/series/pair_system.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "rectangles.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// A term is held in its row, and once more while rows are compared.
constexpr double term_bytes = 3 * sizeof(Term);

/// Finds the unknowns that are not zero, and their rows. The last row is the total.
class PairFinder {
 public:
  explicit PairFinder(const WordAutomaton& words) : words_(words), space_(words.space) {}

  System rows() {
    const std::size_t whole_path = entry({whole, 0, 0, 0});
    // The last round finds nothing new, and so has written all rows in full.
    for (std::size_t known = 0; known != entries_.size() + rows_.size();) {
      known = entries_.size() + rows_.size();
      for (auto& row : rows_) row.clear();
      terms_ = 0;
      for (std::size_t i = 0; i < entries_.size(); ++i) add_terms(i);
    }
    std::vector<Term>& total = rows_.emplace_back();
    for (const auto& [state, unknown] : entries_[whole_path].exits) {
      if (const auto marks = words_.endings[state]) {
        total.push_back({.marks = *marks, .a = unknown});
      }
    }
    return std::move(rows_);
  }

 private:
  static constexpr std::size_t whole = max_symbols;  // which is no step

  /// A piece, or the arguments of a step from a slot on, and how the word automaton comes to it.
  struct Place {
    std::size_t step;  // or `whole`
    unsigned slot;
    std::uint32_t level;  // at which the piece or the step starts
    State state;
    auto operator<=>(const Place&) const = default;
  };

  struct Entry {
    Place place;
    std::map<State, int> exits{};  // the unknown for each state in which the automaton can leave
  };

  std::size_t entry(Place place) {
    const auto [found, is_new] = numbers_.emplace(place, entries_.size());
    if (is_new) entries_.push_back({place});
    return found->second;
  }

  /// A copy, since more may be found meanwhile.
  std::vector<std::pair<State, int>> exits(Place place) {
    const std::map<State, int>& known = entries_[entry(place)].exits;
    return {known.begin(), known.end()};
  }

  void add_terms(std::size_t number) {
    const Place place = entries_[number].place;
    if (place.step != whole) return add_arguments(number, place);
    for (std::size_t step = 0; step < space_.size(); ++step) {
      add_arguments(number, {step, 0, place.level, place.state});
    }
  }

  /// The terms of an entry in which the argument in that slot stands before the later ones.
  void add_arguments(std::size_t number, Place place) {
    const auto [step, slot, level, state] = place;
    const unsigned arity = space_[step].arity;
    if (arity == 0) return add_term(number, place, state, -1, -1);
    std::vector<std::pair<State, int>> later{{state, -1}};
    if (slot + 2 == arity) later = exits({whole, 0, level, state});
    if (slot + 2 < arity) later = exits({step, slot + 1, level, state});
    const std::uint32_t own_level = words_.level(level + space_.lift(step, slot));
    for (const auto& [between, rest] : later) {
      for (const auto& [last, argument] : exits({whole, 0, own_level, between})) {
        add_term(number, place, last, argument, rest);
      }
    }
  }

  /// The automaton is in this state after the arguments. If those are all, it reads the step too.
  void add_term(std::size_t number, Place place, State state, int argument, int rest) {
    Term term{.a = argument, .b = rest};
    if (place.slot == 0) {
      const WordAutomaton::Move move = words_.move(state, place.level, place.step);
      state = move.to;
      term.marks = move.marks;
      term.shift = space_[place.step].weight;
      term.symbol = static_cast<int>(place.step);
    }
    if (++terms_ % 1024 == 0) {
      poll(64 * 1024);
      require(Limit::memory, term_bytes * static_cast<double>(terms_), "the system of the paths");
    }
    if (state == dead) return;
    const auto [found, is_new] = entries_[number].exits.emplace(state, rows_.size());
    if (is_new) rows_.emplace_back();
    rows_[static_cast<std::size_t>(found->second)].push_back(term);
  }

  const WordAutomaton& words_;
  const Space& space_;
  std::map<Place, std::size_t> numbers_;
  std::vector<Entry> entries_;
  System rows_;
  std::size_t terms_ = 0;  // that this round has tried
};

/// The terms with each unknown u as renamed[u], in order.
std::vector<Term> with_names(std::vector<Term> row, const std::vector<int>& renamed) {
  for (Term& term : row) {
    if (term.a >= 0) term.a = renamed[static_cast<std::size_t>(term.a)];
    if (term.b >= 0) term.b = renamed[static_cast<std::size_t>(term.b)];
  }
  std::ranges::sort(row);
  return row;
}

/// Only the unknowns that the total depends on, and one of each kind. The total stays last.
System used_part(const System& rows, const std::vector<int>& kinds) {
  std::vector<int> number_of_kind(rows.size(), -1), renamed(rows.size(), -1);
  std::vector<std::size_t> kept;
  const auto meet_factors = [&](std::size_t unknown) {
    for (const Term& term : rows[unknown]) {
      for (const int factor : {term.a, term.b}) {
        if (factor < 0) continue;
        const auto own = static_cast<std::size_t>(factor);
        int& number = number_of_kind[static_cast<std::size_t>(kinds[own])];
        if (number < 0) {
          number = static_cast<int>(kept.size());
          kept.push_back(own);
        }
        renamed[own] = number;
      }
    }
  };
  meet_factors(rows.size() - 1);
  for (std::size_t i = 0; i < kept.size(); ++i) meet_factors(kept[i]);
  kept.push_back(rows.size() - 1);
  System used;
  for (const std::size_t unknown : kept) used.push_back(with_names(rows[unknown], renamed));
  return used;
}

/// Sorts the unknowns into kinds, and splits those until the rows of each kind are alike. Then its
/// unknowns count the same pieces. A counter of matches, for one, makes very many such.
std::vector<int> kinds_of(const System& rows) {
  std::vector<int> kinds(rows.size(), 0);
  for (std::size_t count = 1;;) {
    std::map<std::vector<Term>, int> seen;
    std::vector<int> finer;
    for (const auto& row : rows) {
      poll(64 * (row.size() + 1));
      finer.push_back(seen.emplace(with_names(row, kinds), seen.size()).first->second);
    }
    kinds = std::move(finer);
    if (std::exchange(count, seen.size()) == seen.size()) return kinds;
  }
}

/// Lets terms that differ only in their factors share products of sums. The total stays last.
System with_sums(System rows) {
  const std::vector<Term> total = std::move(rows.back());
  rows.pop_back();
  Sums sums(rows);
  for (std::size_t unknown = 0, count = rows.size(); unknown < count; ++unknown) {
    std::map<Term, std::map<int, Sides>> by_rest;  // of a term, with no factors
    for (Term term : std::exchange(rows[unknown], {})) {
      const int left = std::exchange(term.a, -1), right = std::exchange(term.b, -1);
      by_rest[term][left].push_back(right);
    }
    for (const auto& [term, rights_of_left] : by_rest) {
      poll(64 * rights_of_left.size());
      for (const auto& [lefts, rights] : rectangles(rights_of_left)) {
        Term product = term;
        product.a = sums.of(lefts);
        product.b = sums.of(rights);
        rows[unknown].push_back(product);
      }
    }
  }
  rows.push_back(total);
  return rows;
}

}  // namespace

System pair_system(const WordAutomaton& words, std::vector<int>* places,
                   std::vector<std::uint32_t>* offsets) {
  check_word_automaton(words);
  System rows = PairFinder(words).rows();
  rows = used_part(rows, kinds_of(rows));
  const std::size_t pairs = rows.size() - 1;
  return in_solving_order(with_sums(std::move(rows)), words.space, pairs, places, offsets);
}

}  // namespace treeavoid
