// What all kinds of set share: choosing an automaton, and remembering it.
#include "treeavoid/automaton/regular_set.hpp"

#include <algorithm>

namespace treeavoid {

RegularSet::RegularSet(Space space, SharedAutomaton automaton) : space_(std::move(space)) {
  memory_.whole = std::move(automaton);
}

RegularSet::Memory RegularSet::recall() const {
  const std::lock_guard lock(mutex_);
  return memory_;
}

SharedAutomaton RegularSet::built() const {
  const std::lock_guard lock(mutex_);
  return memory_.whole;
}

bool RegularSet::contains(const Shape& tree) const {
  space_.check(tree, false);
  const auto table = built();
  return table ? table->accepts(tree_state(*table, tree)) : test(tree);
}

std::unique_ptr<Machine> RegularSet::machine() const {
  const auto table = built();
  return table ? table_machine(table) : own_machine();
}

SharedSet RegularSet::within(std::uint64_t) const { return shared_from_this(); }

SharedAutomaton RegularSet::automaton(double most_work) const {
  const Memory known = recall();
  if (known.whole) return known.whole;
  if (limit(Limit::memory) == known.too_few_bytes) std::rethrow_exception(known.refusal);
  if (most_work <= known.too_little_work) throw Exhausted();
  try {
    auto whole = build(most_work);
    const std::lock_guard lock(mutex_);
    memory_.sized = nullptr;
    return memory_.whole = std::move(whole);
  } catch (const Exhausted&) {
    const std::lock_guard lock(mutex_);
    memory_.too_little_work = most_work;
    throw;
  } catch (const LimitError&) {
    const std::lock_guard lock(mutex_);
    memory_.too_few_bytes = limit(Limit::memory);
    memory_.refusal = std::current_exception();
    throw;
  }
}

SharedAutomaton RegularSet::automaton_to(std::uint64_t size, double most_work) const {
  if (!is_finite(space_.symbols())) return automaton(most_work);
  if (const Memory known = recall(); known.sized && size <= known.size) return known.sized;
  try {
    return automaton(std::min(slight_work, most_work));
  } catch (const LimitError&) {  // the whole automaton is not small, so other ways may be better
  }
  const SharedSet reduced = within(size);
  const Way whole = [&](Effort& effort) { return reduced->automaton(effort.left); };
  const Way by_sizes = [&](Effort& effort) {
    effort.left /= 2;  // the other automaton is better to have, as it does not grow with the size
    return shared(explore_to(*reduced->machine(), size, effort));
  };
  auto found = race({whole, by_sizes}, most_work);
  const std::lock_guard lock(mutex_);
  if (!memory_.whole) {
    memory_.sized = found;
    memory_.size = size;
  }
  return found;
}

SharedAutomaton RegularSet::canonical_automaton_to(std::uint64_t size) const {
  if (!is_finite(space_.symbols())) return automaton();
  const SharedSet reduced = within(size);
  for (const RegularSet* set : {this, reduced.get()}) {
    try {
      return set->automaton();
    } catch (const LimitError&) {
    }
  }
  Effort effort;
  return shared(minimal(explore_to(*reduced->machine(), size, effort)));
}

SharedAutomaton RegularSet::automaton_to_first_member() const {
  // A small member is found without the whole automaton. Only that one shows that there is none.
  for (std::uint64_t size = 0;; size += 1 + size / 16) {
    const auto table = automaton_to(size);
    if (table == built() || smallest_size(*table) <= static_cast<double>(size)) return table;
  }
}

}  // namespace treeavoid
