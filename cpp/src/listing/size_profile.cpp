#include "treeavoid/listing/size_profile.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/interner.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// Finds the states of one extent after another.
class Profiler {
 public:
  Profiler(const Automaton& automaton, SizeProfile& profile)
      : automaton_(automaton),
        space_(automaton.space()),
        profile_(profile),
        sets_(automaton.states()) {}

  void add_next() {
    const auto extent = static_cast<Label>(profile_.kind.size());
    found_.assign(automaton_.states(), 0);
    // A step that adds nothing may use states of this very extent, so it goes on until none is new.
    const auto unfinished = static_cast<std::uint32_t>(profile_.states.size());
    profile_.kind.push_back(unfinished);
    std::vector<State>& own = profile_.states.emplace_back();
    for (bool is_first_round = true, has_grown = true; has_grown; is_first_round = false) {
      splits_.clear();
      for (std::size_t symbol = 0; symbol < space_.size(); ++symbol) {
        add_symbol(symbol, extent, is_first_round);
      }
      const std::size_t before = own.size();
      own.clear();
      for (State q = 0; q < found_.size(); ++q) {
        if (found_[q]) own.push_back(q);
      }
      has_grown = own.size() > before && !space_.is_trees();
    }
    // If an earlier extent has the same states, this one takes its kind.
    profile_.kind.back() = sets_.number(found_.data());
    if (profile_.kind.back() != unfinished) profile_.states.pop_back();
  }

 private:
  using Splits = std::set<std::pair<std::uint32_t, std::uint32_t>>;

  /// Returns the pairs of kinds whose extents have this sum. After the first round only the states
  /// of the current extent can be new, so it takes only the splits (0, sum) and (sum, 0).
  const Splits& splits(Label sum, bool is_first_round) {
    const auto [place, is_new] = splits_.try_emplace(sum);
    const Label stride = is_first_round ? 1 : std::max(sum, 1u);
    for (Label left = 0; is_new && left <= sum; left += stride) {
      place->second.emplace(profile_.kind[left], profile_.kind[sum - left]);
    }
    return place->second;
  }

  /// Marks in found_ the states of this extent that a step of the symbol gives.
  void add_symbol(std::size_t symbol, Label extent, bool is_first_round) {
    const unsigned arity = space_[symbol].arity;
    if (arity == 0) {
      const State q = automaton_.constant(symbol).state;
      if (q != dead && space_[symbol].weight == extent) found_[q] = 1;
      return;
    }
    const StepsView steps = automaton_.steps(symbol);
    for (const bool completes : {false, true}) {
      const Label added = extent_of_step(space_, symbol, completes);
      const bool exists = completes || arity > 2;  // only more than two arguments make rows
      const bool may_be_new = is_first_round || added == 0;
      if (added > extent || !exists || !may_be_new) continue;
      const auto join = [&](std::uint32_t left_kind, const std::vector<std::uint32_t>& rights) {
        for (const std::uint32_t l : sides(profile_.states[left_kind], steps.left)) {
          poll(rights.size() + extent);
          for (const std::uint32_t r : rights) {
            const State q = steps.step(l, r);
            if (q != dead && (automaton_.missing[q] == 0) == completes) found_[q] = 1;
          }
        }
      };
      if (arity == 1) {
        join(profile_.kind[extent - added], {0});
        continue;
      }
      for (const auto& [left, right] : splits(extent - added, is_first_round)) {
        join(left, sides(profile_.states[right], steps.right));
      }
    }
  }

  const Automaton& automaton_;
  const Space space_;
  SizeProfile& profile_;
  Interner<std::uint8_t> sets_;
  std::vector<std::uint8_t> found_;
  std::map<Label, Splits> splits_;  // by their sum, within one round
};

}  // namespace

std::vector<std::uint32_t> sides(const std::vector<State>& states,
                                 const std::vector<std::uint32_t>& side) {
  std::vector<std::uint32_t> numbers;
  for (const State q : states) {
    if (side[q] != dead) numbers.push_back(side[q]);
  }
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

std::vector<Label> member_sizes(const Automaton& automaton, Label last) {
  const Label extent_of_one = automaton.terms ? 1 : automaton.arity - 1;
  const SizeProfile profile(automaton, last * extent_of_one);
  const auto is_member = [&](State q) { return automaton.accepts(q); };
  std::vector<Label> sizes;
  for (Label size = 0; size <= last; ++size) {
    if (std::ranges::any_of(profile.at(size * extent_of_one), is_member)) sizes.push_back(size);
  }
  return sizes;
}

SizeProfile::SizeProfile(const Automaton& automaton, Label last) {
  require(Limit::memory, 40.0 * last, "the listing");
  const Label heaviest = std::ranges::max(automaton.space().symbols(), {}, &Symbol::weight).weight;
  Profiler profiler(automaton, *this);
  // A search for the period may take extent^2 steps, so the searches grow rarer.
  Label next_search = 0;
  for (Label extent = 0; extent <= last && period == 0; ++extent) {
    profiler.add_next();
    poll(extent);
    if (extent < next_search) continue;
    next_search = extent + extent / 8;
    // If the kinds have period p from t up to 2(t + p) and the heaviest step, they have it for
    // ever: every later split has a side that can shrink by p, and every split of p less has one
    // that can grow by p.
    for (Label p = 1; 2 * p + heaviest <= extent && period == 0; ++p) {
      poll(extent);
      Label t = extent + 1 - p;
      while (t > 0 && kind[t - 1] == kind[t - 1 + p]) --t;
      if (2 * (t + p) + heaviest <= extent) {
        settled = t;
        period = p;
      }
    }
  }
  while (kind.size() <= last) kind.push_back(kind[kind.size() - period]);
}

}  // namespace treeavoid
