// The automaton of the members up to one size.
//
// States are kept apart by the number of steps that lead to them, which for trees is their number
// of keys. So the automaton has no cycle: one pass upwards finds its states, and one pass downwards
// merges those that act alike.
#include <algorithm>

#include "state_numbers.hpp"

namespace treeavoid {
namespace {

/// The lefts or the rights that the states of one layer have, for one symbol.
struct Side {
  std::vector<std::uint32_t> of_state;
  Interner<Word> words{0};
  std::vector<std::uint32_t> merged;  // after merging: the number of each in the result
  std::vector<bool> useful;           // after merging: whether one of its joins is alive
};

/// What one symbol has in one layer.
struct Slice {
  Side lefts, rights;
  std::vector<std::vector<State>> joins;  // by the layer of the left side: lefts * rights states
};

/// The states with one number of steps. All numbers are local to their layer.
struct Layer {
  std::vector<std::uint32_t> missing;   // by state
  std::vector<std::uint8_t> accepting;  // by state
  std::vector<State> merged;            // by state, after merging: its number in the result
  std::vector<Slice> slices;            // by symbol
};

class SizedExplorer {
 public:
  SizedExplorer(Machine& machine, std::uint64_t size, Effort& effort)
      : machine_(machine),
        space_(machine.layout.space),
        effort_(effort),
        last_(most_steps(space_.symbols(), size)),
        result_(empty_automaton(space_)) {
    const double splits =
        static_cast<double>(last_) * static_cast<double>(last_) * static_cast<double>(symbols());
    charge(splits, 0);
    effort_.spend(64 * splits);
    layers_.resize(last_ + 1);
  }

  Automaton build() {
    for (std::size_t steps = 0; steps <= last_; ++steps) grow(steps);
    for (std::size_t steps = last_ + 1; steps-- > 0;) merge(steps);
    if (result_.states() == 0) return empty_automaton(space_);
    for (std::size_t symbol = 0; symbol < symbols(); ++symbol) fill_table(symbol);
    number_backwards();
    return std::move(result_);
  }

 private:
  std::size_t symbols() const { return result_.step_tables(); }

  void charge(double cells, double passing_bytes) {
    bytes_ += cell_bytes * cells;
    require(Limit::memory, bytes_ + passing_bytes, "the automaton");
  }

  void grow(std::size_t steps) {
    const Machine::Layout& layout = machine_.layout;
    Layer& layer = layers_[steps];
    layer.slices.resize(symbols());
    StateNumbers states(layout.state);
    std::vector<Word> state(layout.state);
    // A symbol with arguments takes a step at least, and a vertex one for each of its keys.
    const std::uint64_t room = (last_ - steps) / (space_.is_trees() ? space_.arity() - 1 : 1);
    const auto number = [&](bool alive, std::size_t symbol) {
      if (alive && state[0] == 0) machine_.forget(state.data(), room);
      return alive ? states.number(state.data(), symbol) : dead;
    };
    Word marks = 0;
    for (std::size_t symbol = 0; symbol < space_.size(); ++symbol) {
      machine_.select(symbol);
      if (space_[symbol].arity == 0) {
        if (steps > 0) continue;
        result_.set_constant(symbol, {number(machine_.start(state.data(), marks), symbol)});
        continue;
      }
      layer.slices[symbol].joins.resize(steps);
      for (std::size_t split = 0; split < steps; ++split) {
        const Interner<Word>& lefts = layers_[split].slices[symbol].lefts.words;
        const Interner<Word>& rights = layers_[steps - 1 - split].slices[symbol].rights.words;
        for (std::uint32_t l = 0; l < lefts.size(); ++l) {
          charge(rights.size(), states.rows().bytes());
          effort_.spend(rights.size() * static_cast<double>(12 + 2 * layout.state));
          for (std::uint32_t r = 0; r < rights.size(); ++r) {
            const bool alive = machine_.join(lefts[l], rights[r], state.data(), marks);
            layer.slices[symbol].joins[split].push_back(number(alive, symbol));
          }
        }
      }
    }
    for (State q = 0; q < states.size(); ++q) {
      states.read(q, state.data());
      layer.missing.push_back(static_cast<std::uint32_t>(state[0]));
      layer.accepting.push_back(state[0] == 0 && machine_.accepts(state.data()));
    }
    for (std::size_t symbol = 0; symbol < symbols(); ++symbol) {
      if (space_[symbol].arity > 0) find_sides(symbol, states, steps);
    }
  }

  void find_sides(std::size_t symbol, StateNumbers& states, std::size_t steps) {
    const Machine::Layout& layout = machine_.layout;
    Side &lefts = layers_[steps].slices[symbol].lefts,
         &rights = layers_[steps].slices[symbol].rights;
    lefts.words = Interner<Word>(layout.left);
    rights.words = Interner<Word>(layout.right);
    std::vector<Word> state(layout.state), side(std::max(layout.left, layout.right));
    machine_.select(symbol);
    if (space_[symbol].arity == 1 && steps == 0) {
      machine_.no_argument(side.data());
      rights.words.number(side.data());
    }
    for (State q = 0; q < states.size(); ++q) {
      charge(0, states.rows().bytes() + lefts.words.bytes() + rights.words.bytes());
      effort_.spend(8 * static_cast<double>(layout.state));
      states.read(q, state.data());
      const bool is_right = states.is_right_of(q, symbol, space_[symbol].arity);
      if (is_right) machine_.as_right(state.data(), side.data());
      rights.of_state.push_back(is_right ? rights.words.number(side.data()) : dead);
      if (state[0] == 0) machine_.as_left(state.data(), side.data());
      lefts.of_state.push_back(state[0] == 0 ? lefts.words.number(side.data()) : dead);
    }
    bytes_ += lefts.words.bytes() + rights.words.bytes() + 16.0 * states.size();
  }

  /// The merged state of a join, once its layer is merged.
  State joined(std::size_t symbol, std::size_t left_steps, std::uint32_t l, std::size_t right_steps,
               std::uint32_t r) const {
    const Layer& target = layers_[left_steps + right_steps + 1];
    const std::size_t rights = layers_[right_steps].slices[symbol].rights.words.size();
    const State q = target.slices[symbol].joins[left_steps][l * rights + r];
    return q == dead ? dead : target.merged[q];
  }

  /// Numbers the lefts or the rights of a layer by all their joins, from `count` on.
  void merge_side(std::size_t symbol, std::size_t steps, bool is_left, std::uint32_t& count) {
    const auto side = [&](std::size_t layer, bool left) -> Side& {
      return left ? layers_[layer].slices[symbol].lefts : layers_[layer].slices[symbol].rights;
    };
    std::size_t length = 0;
    for (std::size_t k = 0; steps + k < last_; ++k) length += side(k, !is_left).words.size();
    Side& own = side(steps, is_left);
    Interner<State> seen(length);
    std::vector<State> line;
    for (std::uint32_t i = 0; i < own.words.size(); ++i) {
      effort_.spend(4 * static_cast<double>(length));
      line.clear();
      for (std::size_t k = 0; steps + k < last_; ++k) {
        for (std::uint32_t other = 0; other < side(k, !is_left).words.size(); ++other) {
          line.push_back(is_left ? joined(symbol, steps, i, k, other)
                                 : joined(symbol, k, other, steps, i));
        }
      }
      own.merged.push_back(count + seen.number(line.data()));
      own.useful.push_back(std::ranges::any_of(line, [](State q) { return q != dead; }));
    }
    count += seen.size();
  }

  void merge(std::size_t steps) {
    Layer& layer = layers_[steps];
    std::vector<std::pair<const Side*, std::vector<std::uint32_t>*>> sides;  // and their results
    for (std::size_t symbol = 0; symbol < symbols(); ++symbol) {
      if (space_[symbol].arity == 0) continue;
      const MutableSteps own = result_.mutable_steps(symbol);
      merge_side(symbol, steps, true, own.lefts);
      merge_side(symbol, steps, false, own.rights);
      sides.emplace_back(&layer.slices[symbol].lefts, &own.left);
      sides.emplace_back(&layer.slices[symbol].rights, &own.right);
    }
    const auto first = static_cast<State>(result_.states());
    Interner<std::uint32_t> seen(sides.size() + 2);
    std::vector<std::uint32_t> numbers;
    for (State q = 0; q < layer.missing.size(); ++q) {
      bool is_useful = layer.accepting[q];
      numbers.clear();
      for (const auto& [side, _] : sides) {
        const std::uint32_t own = side->of_state[q];
        is_useful |= own != dead && side->useful[own];
        numbers.push_back(own == dead ? dead : side->merged[own]);
      }
      numbers.insert(numbers.end(), {layer.missing[q], layer.accepting[q]});
      layer.merged.push_back(is_useful ? first + seen.number(numbers.data()) : dead);
      if (layer.merged.back() != result_.states()) continue;
      for (std::size_t i = 0; i < sides.size(); ++i) sides[i].second->push_back(numbers[i]);
      result_.missing.push_back(layer.missing[q]);
      result_.accepting.push_back(layer.accepting[q]);
    }
  }

  void fill_table(std::size_t symbol) {
    const MutableSteps own = result_.mutable_steps(symbol);
    const double cells = static_cast<double>(own.lefts) * own.rights;
    require(Limit::memory, 8 * (table_cells_ += cells), "the automaton");
    effort_.spend(cells);
    own.table.assign(std::size_t{own.lefts} * own.rights, dead);
    for (std::size_t i = 0; i < last_; ++i) {
      for (std::size_t j = 0; i + j < last_; ++j) {
        const auto& lefts = layers_[i].slices[symbol].lefts.merged;
        const auto& rights = layers_[j].slices[symbol].rights.merged;
        for (std::uint32_t l = 0; l < lefts.size(); ++l) {
          for (std::uint32_t r = 0; r < rights.size(); ++r) {
            own.table[own.cell(lefts[l], rights[r])] = joined(symbol, i, l, j, r);
          }
        }
      }
    }
  }

  /// The constants were merged last, and the empty tree's state, left and right must be 0.
  void number_backwards() {
    const auto turn = [](std::vector<std::uint32_t>& numbers, std::size_t count) {
      std::ranges::reverse(numbers);
      for (std::uint32_t& number : numbers) {
        if (number != dead) number = static_cast<std::uint32_t>(count - 1 - number);
      }
    };
    for (std::size_t symbol = 0; symbol < symbols(); ++symbol) {
      const MutableSteps own = result_.mutable_steps(symbol);
      turn(own.left, own.lefts);
      turn(own.right, own.rights);
      turn(own.table, result_.states());
    }
    for (Automaton::Constant& constant : result_.constants) {
      const State q = constant.state == dead ? dead : layers_[0].merged[constant.state];
      constant.state = q == dead ? dead : static_cast<State>(result_.states() - 1 - q);
    }
    std::ranges::reverse(result_.missing);
    std::ranges::reverse(result_.accepting);
  }

  Machine& machine_;
  const Space& space_;
  Effort& effort_;
  std::size_t last_;  // the steps of the largest member
  double bytes_ = 0, table_cells_ = 0;
  std::vector<Layer> layers_;
  Automaton result_;
};

}  // namespace

Automaton explore_to(Machine& machine, std::uint64_t size, Effort& effort) {
  return SizedExplorer(machine, size, effort).build();
}

}  // namespace treeavoid
