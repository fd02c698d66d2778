// Boolean combinations of sets. They may be nested to any depth, and may share their parts, so
// nothing here recurses, and no part is visited twice.
#include <algorithm>
#include <unordered_map>

#include "treeavoid/automaton/regular_set.hpp"

namespace treeavoid {
namespace {

/// In a long formula, each part that fails makes the attempt at the next one dearer.
constexpr unsigned most_failures = 16;

class CombinedSet final : public RegularSet {
 public:
  CombinedSet(Combination how, SharedSet first, SharedSet second)
      : RegularSet(first->space()),
        how_(how),
        first_(std::move(first)),
        second_(std::move(second)) {
    check_same_space(space(), second_->space());
  }

  /// The outermost destructor of a thread releases the parts of all those within it.
  ~CombinedSet() override {
    thread_local std::vector<SharedSet>* to_release = nullptr;
    std::vector<SharedSet> own;
    if (to_release == nullptr) to_release = &own;
    to_release->push_back(std::move(first_));
    to_release->push_back(std::move(second_));
    if (to_release != &own) return;
    while (!own.empty()) {
      const SharedSet part = std::move(own.back());
      own.pop_back();
    }
    to_release = nullptr;
  }

  SharedSet within(std::uint64_t size) const override {
    const Formula formula = unfolded(Depth::whole);
    std::vector<SharedSet> reduced;
    for (std::size_t i = 0; i < formula.inputs(); ++i) {
      reduced.push_back(formula.sets[i]->within(size));
    }
    const auto is_changed = [&](std::size_t i) { return reduced[i].get() != formula.sets[i]; };
    for (const Gate& gate : formula.gates) {
      reduced.push_back(is_changed(gate.first) || is_changed(gate.second)
                            ? combined(gate.how, reduced[gate.first], reduced[gate.second])
                            : formula.sets[reduced.size()]->shared_from_this());
    }
    return reduced.back();
  }

 private:
  struct Formula {
    std::vector<const RegularSet*> sets;  // by the number of a value; see Gate
    std::vector<Gate> gates;

    std::size_t inputs() const { return sets.size() - gates.size(); }
  };

  enum class Depth { whole, down_to_automata };

  Formula unfolded(Depth depth) const {
    Formula formula;
    std::vector<const CombinedSet*> combinations;  // each after its parts
    std::unordered_map<const RegularSet*, std::size_t> numbers;
    struct Visit {
      const RegularSet* set;
      bool parts_are_done;
    };
    for (std::vector<Visit> pending{{this, false}}; !pending.empty();) {
      const auto [set, parts_are_done] = pending.back();
      pending.pop_back();
      const auto* combination = dynamic_cast<const CombinedSet*>(set);
      if (parts_are_done) {
        combinations.push_back(combination);
      } else if (!numbers.emplace(set, formula.sets.size()).second) {
        continue;
      } else if (combination && (set == this || depth == Depth::whole || !set->built())) {
        pending.push_back({set, true});
        pending.push_back({combination->second_.get(), false});
        pending.push_back({combination->first_.get(), false});
      } else {
        formula.sets.push_back(set);
      }
    }
    for (const CombinedSet* each : combinations) {
      numbers[each] = formula.sets.size();
      formula.sets.push_back(each);
      formula.gates.push_back(
          {each->how_, numbers[each->first_.get()], numbers[each->second_.get()]});
    }
    return formula;
  }

  bool test(const Shape& tree) const override {
    const Formula formula = unfolded(Depth::down_to_automata);
    std::vector<bool> values;
    for (std::size_t i = 0; i < formula.inputs(); ++i) {
      values.push_back(formula.sets[i]->contains(tree));
    }
    for (const Gate& gate : formula.gates) {
      values.push_back(combine(gate.how, values[gate.first], values[gate.second]));
    }
    return values.back();
  }

  std::unique_ptr<Machine> own_machine() const override {
    Formula formula = unfolded(Depth::down_to_automata);
    std::vector<std::unique_ptr<Machine>> inputs;
    for (std::size_t i = 0; i < formula.inputs(); ++i) inputs.push_back(formula.sets[i]->machine());
    return formula_machine(std::move(inputs), std::move(formula.gates));
  }

  /// A part that is too large alone runs as a machine, since the others may keep it to few states.
  /// The parts are built from the inside out, and each remembers how that ended.
  SharedAutomaton build(double most_work) const override {
    const Way parts_first = [&](Effort& effort) {
      unsigned failures = 0;
      for (const RegularSet* part : unfolded(Depth::down_to_automata).sets) {
        if (part == this || failures == most_failures) break;
        try {
          part->automaton(effort.left);
        } catch (const LimitError&) {
          ++failures;
        }
      }
      return shared(minimal(explore(*own_machine(), effort)));
    };
    return race({parts_first}, most_work);
  }

  Combination how_;
  SharedSet first_, second_;
};

}  // namespace

SharedSet combined(Combination how, SharedSet first, SharedSet second) {
  return std::make_shared<CombinedSet>(how, std::move(first), std::move(second));
}

SharedSet complement(SharedSet set) {
  const SharedSet everything = with_copies({}, set->space(), 0);
  return combined(Combination::only_first, everything, std::move(set));
}

}  // namespace treeavoid
