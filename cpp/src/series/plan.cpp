#include "plan.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

constexpr int no_series = -1;
constexpr std::size_t longest_short_series = 32;

using Combination = std::map<int, std::int64_t>;  // the factor of each unknown in a sum

std::size_t at(int unknown) { return static_cast<std::size_t>(unknown); }

std::vector<Plan::Powers> powers_of(const System& system, std::size_t terms) {
  std::vector<Plan::Powers> powers(system.size(), {terms, 0});
  const auto of = [&](int u) { return u < 0 ? Plan::Powers{0, 1} : powers[at(u)]; };
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t u = 0; u < system.size(); ++u) {
      poll(4 * system[u].size());
      for (const Term& term : system[u]) {
        const Plan::Powers a = of(term.a), b = of(term.b);
        const std::size_t start = term.shift + a.start + b.start;
        if (start >= terms) continue;
        const std::size_t end = std::min(term.shift + a.end + b.end - 1, terms);
        changed |= start < powers[u].start || end > powers[u].end;
        powers[u] = {std::min(start, powers[u].start), std::max(end, powers[u].end)};
      }
    }
  }
  return powers;
}

class Planner {
 public:
  Planner(const System& system, std::size_t terms) : system_(system), follows_(system.size()) {
    std::iota(follows_.begin(), follows_.end(), 0);
    const auto powers = powers_of(system, terms);
    for (std::size_t u = 0; u < system.size(); ++u) {
      poll(64 * system[u].size());
      parts_.push_back(parts_of(static_cast<int>(u), powers[u].end <= longest_short_series));
    }
    for (std::size_t u = 0; u < system.size(); ++u) {
      poll(256 * system[u].size());
      std::vector<Term> row = simplified(system[u]);
      system_[u] = std::move(row);
    }
  }

  Plan finish(std::span<const int> wanted, std::size_t terms) && {
    std::vector<bool> is_needed(system_.size());
    std::vector<int> order;
    const auto need = [&](int u) {
      if (u < 0 || is_needed[at(u)]) return;
      is_needed[at(u)] = true;
      order.push_back(u);
    };
    std::ranges::for_each(wanted, need);
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const Term& term : system_[at(order[i])]) {
        need(term.a);
        need(term.b);
      }
    }
    std::ranges::sort(order, {}, [&](int u) { return std::pair(follows_[at(u)], u); });
    auto powers = powers_of(system_, terms);
    return {std::move(system_), std::move(order), std::move(powers)};
  }

 private:
  /// An unknown under the one name that equal sums share, and as a long series plus a short one.
  struct Parts {
    int whole, long_part, short_part;
  };
  struct Product {
    int a, b;
    std::int64_t coefficient;
  };

  /// The unknown for a sum. A new one is solved right after the last of its members.
  int sum(const Combination& members) {
    if (members.empty()) return no_series;
    if (members.size() == 1 && members.begin()->second == 1) return members.begin()->first;
    const auto [place, is_new] = sums_.emplace(members, static_cast<int>(system_.size()));
    if (!is_new) return place->second;
    auto& row = system_.emplace_back();
    int last = 0;
    for (const auto& [member, coefficient] : members) {
      row.push_back({.coefficient = coefficient, .a = member});
      last = std::max(last, follows_[at(member)]);
    }
    follows_.push_back(last);
    return place->second;
  }

  Parts parts_of(int u, bool is_short) {
    const auto is_plain = [](const Term& term) {
      return term == Term{.a = term.a, .symbol = term.symbol} && term.a >= 0;
    };
    if (system_[at(u)].empty() || !std::ranges::all_of(system_[at(u)], is_plain)) {
      return {u, is_short ? no_series : u, is_short ? u : no_series};
    }
    Combination wholes, longs, shorts;
    for (const Term& term : system_[at(u)]) {
      const Parts own = parts_[at(term.a)];
      ++wholes[own.whole];
      if (own.long_part != no_series) ++longs[own.long_part];
      if (own.short_part != no_series) ++shorts[own.short_part];
    }
    return {sum(wholes), sum(longs), sum(shorts)};
  }

  /// A product is multiplied out if that leaves a square, or nothing, as the product of long
  /// series.
  void add_multiplied_out(const Term& term, std::vector<Product>& products) const {
    const Parts a = parts_[at(term.a)], b = parts_[at(term.b)];
    const bool has_two_long_series = a.long_part != no_series && b.long_part != no_series;
    if (a.whole == b.whole || (has_two_long_series && a.long_part != b.long_part)) {
      return products.push_back({a.whole, b.whole, term.coefficient});
    }
    for (const int left : {a.long_part, a.short_part}) {
      for (const int right : {b.long_part, b.short_part}) {
        if (left != no_series && right != no_series) {
          products.push_back({left, right, term.coefficient});
        }
      }
    }
  }

  /// Each product goes to that of its factors which more of the others have. Squares stay apart.
  void add_merged(const std::vector<Product>& products, Term like, std::vector<Term>& row) {
    std::map<int, std::size_t> uses;
    for (const auto& [a, b, _] : products) {
      if (a != b) {
        ++uses[a];
        ++uses[b];
      }
    }
    std::map<int, Combination> partners;
    Combination squares;
    for (const auto& [a, b, coefficient] : products) {
      if (a == b) {
        squares[a] += coefficient;
      } else if (std::pair(uses[a], a) > std::pair(uses[b], b)) {
        partners[a][b] += coefficient;
      } else {
        partners[b][a] += coefficient;
      }
    }
    const auto add = [&](std::int64_t coefficient, int a, int b) {
      row.push_back({coefficient, like.shift, like.marks, a, b});
    };
    for (const auto& [factor, coefficient] : squares) add(coefficient, factor, factor);
    for (const auto& [factor, others] : partners) {
      if (others.size() == 1) {
        add(others.begin()->second, factor, others.begin()->first);
      } else {
        add(1, factor, sum(others));
      }
    }
  }

  std::vector<Term> simplified(const std::vector<Term>& given) {
    std::vector<Term> row;
    std::map<Term, std::vector<Product>> alike;  // by their x's and y's
    for (Term term : given) {
      const bool may_be_added = term.coefficient == static_cast<std::int32_t>(term.coefficient);
      if (term.b >= 0 && may_be_added) {
        add_multiplied_out(term, alike[{.shift = term.shift, .marks = term.marks}]);
        continue;
      }
      if (term.a >= 0) term.a = parts_[at(term.a)].whole;
      row.push_back(term);
    }
    for (const auto& [like, products] : alike) add_merged(products, like, row);
    return row;
  }

  System system_;
  // By unknown: the last given one that must be solved before it, or itself.
  std::vector<int> follows_;
  std::vector<Parts> parts_;  // of the given unknowns
  std::map<Combination, int> sums_;
};

}  // namespace

Plan plan_for(const System& system, std::span<const int> wanted, std::size_t terms) {
  return Planner(system, terms).finish(wanted, terms);
}

}  // namespace treeavoid
