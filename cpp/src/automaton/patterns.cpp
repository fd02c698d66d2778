// From patterns to automata, by the containment DP.
#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>

#include "treeavoid/automaton/machine.hpp"

namespace treeavoid {
namespace {

/// A state is its `missing` count, whether it is the empty tree, its matches so far, and then a
/// tree's bits or a row's view (see Matcher). A left has the matches and a view for each slot but
/// the last; a right has the `missing` count, the matches and one view.
class PatternMachine final : public Machine {
 public:
  /// Without a number of `copies` it accepts all trees, and marks where each pattern sits.
  PatternMachine(std::span<const Shape> patterns, const Space& space,
                 std::optional<std::uint64_t> copies)
      : PatternMachine(Matcher(patterns, space), patterns, space, copies) {}

  std::span<const Word> bits(const Word* state) const { return {state + 3, words_}; }

  void select(std::size_t symbol) override {
    symbol_ = symbol;
    arity_ = layout.space[symbol].arity;
  }

  bool start(Word* state, Word& marks) override {
    std::fill_n(state, layout.state, 0);
    state[1] = layout.space.is_trees();
    if (state[1]) return admit(nullptr, state[2], marks);
    matcher_.open_constant(symbol_, view_.data());
    matcher_.close(view_.data(), state + 3);
    return admit(view_.data(), state[2], marks);
  }

  void no_argument(Word* right) override {
    Machine::no_argument(right);
    matcher_.open(right + 2);
  }

  bool join(const Word* left, const Word* right, Word* state, Word& marks) override {
    const Word slot = state[0] = right[0] - 1;
    state[1] = 0;
    state[2] = left[0] + right[1];
    const Word *left_view = left + 1 + slot * 2 * words_, *right_view = right + 2;
    Word* joined = slot == 0 ? view_.data() : state + 3;
    for (std::size_t w = 0; w < words_; ++w) {
      joined[w] = left_view[w] & right_view[w];
      joined[words_ + w] = left_view[words_ + w] | right_view[words_ + w];
    }
    if (slot != 0) return state[2] <= copies_;
    matcher_.close(joined, state + 3);
    std::fill_n(state + 3 + words_, words_, 0);
    return admit(joined, state[2], marks);
  }

  void as_left(const Word* state, Word* left) override {
    left[0] = state[2];
    Word* next = left + 1;
    for (unsigned slot = 0; slot < left_slots(arity_); ++slot, next += 2 * words_) {
      view(slot, state, next);
    }
    std::fill(next, left + layout.left, 0);
  }

  void as_right(const Word* state, Word* right) override {
    right[1] = state[2];
    if (state[0] == 0) {
      right[0] = arity_ - 1;
      view(arity_ - 1, state, right + 2);
    } else {
      right[0] = state[0];
      std::copy_n(state + 3, 2 * words_, right + 2);
    }
  }

  bool accepts(const Word* state) override { return state[2] == copies_; }

  /// A bit is read only where the rest of its pattern lies outside the tree.
  void forget(Word* state, std::uint64_t room) override {
    if (room_ != room) {
      room_ = room;
      kept_.assign(words_, 0);
      std::size_t bit = 0;
      for (const Shape& pattern : patterns_) {
        const auto parts = layout.space.parts(pattern);
        std::vector<std::size_t> inner(parts.size());  // the symbols with arguments in each part
        for (std::size_t v = parts.size(); v-- > 0;) {
          if (parts[v].orders.empty() || parts[v].orders[0].empty()) continue;
          inner[v] = 1;
          for (const std::uint32_t child : parts[v].orders[0]) inner[v] += inner[child];
        }
        for (std::size_t v = 0; v < parts.size(); ++v) {
          if (!is_vertex(parts[v].kind)) continue;
          kept_[bit / 64] |= Word{inner[0] - inner[v] <= room} << bit % 64;
          ++bit;
        }
      }
    }
    for (std::size_t w = 0; w < words_; ++w) state[3 + w] &= kept_[w];
  }

 private:
  PatternMachine(Matcher matcher, std::span<const Shape> patterns, const Space& space,
                 std::optional<std::uint64_t> copies)
      : Machine({space.arity(), 3 + 2 * matcher.words(),
                 1 + 2 * matcher.words() * left_slots(space.widest()), 2 + 2 * matcher.words(),
                 !copies, space}),
        arity_(space[0].arity),
        matcher_(std::move(matcher)),
        patterns_(patterns),
        words_(matcher_.words()),
        copies_(copies.value_or(0)),
        view_(2 * words_) {
    if (layout.marking && patterns.size() > 64) {
      throw std::invalid_argument("occurrences are counted for at most 64 patterns, not " +
                                  std::to_string(patterns.size()));
    }
  }

  /// All but the last, which is read on the right unless it is the only one.
  static unsigned left_slots(unsigned arity) { return std::max(arity, 2u) - 1; }

  void view(unsigned slot, const Word* state, Word* out) const {
    matcher_.open(out);
    matcher_.add_child(slot, state[1] ? nullptr : state + 3, out, symbol_);
  }

  /// Marks or counts what sits at a node. Returns false if the matches are now too many.
  bool admit(const Word* view, Word& matches, Word& marks) const {
    if (layout.space[symbol_].is_hidden()) return matches <= copies_;
    if (!layout.marking) return (matches += matcher_.count_sitting(view)) <= copies_;
    for (std::size_t i = 0; i < patterns_.size(); ++i) marks |= Word{matcher_.sits(i, view)} << i;
    return true;
  }

  std::size_t symbol_ = Space::vertex;
  unsigned arity_;  // of that symbol
  Matcher matcher_;
  std::span<const Shape> patterns_;
  std::size_t words_;
  std::uint64_t copies_;
  std::vector<Word> view_, kept_;
  std::optional<std::uint64_t> room_;  // for which kept_ holds the bits that can matter
};

/// The nodes at the start of two patterns that are the same, or 0 if their sizes differ.
std::size_t common_start(const Shape& a, const Shape& b) {
  if (a.nodes.size() != b.nodes.size()) return 0;
  return static_cast<std::size_t>(std::ranges::mismatch(a.nodes, b.nodes).in1 - a.nodes.begin());
}

/// Intersects two parts at a time, and minimises each result. Patterns that start alike are joined
/// first, since between them they often forbid something simple; and small ones come before large
/// ones, whose states they thin out.
SharedAutomaton avoiders_by_parts(std::span<const Shape> given, const Space& space,
                                  Effort& effort) {
  std::vector<Shape> patterns(given.begin(), given.end());
  std::ranges::sort(patterns, [](const Shape& a, const Shape& b) {
    if (a.nodes.size() != b.nodes.size()) return a.nodes.size() < b.nodes.size();
    return std::ranges::lexicographical_compare(a.nodes, b.nodes);
  });
  struct Part {
    std::unique_ptr<Machine> machine;
    std::size_t common;  // with the pattern after its last
  };
  std::vector<Part> parts;
  SharedAutomaton joined;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    Part part{copies_machine({&patterns[i], 1}, space, 0),
              i + 1 < patterns.size() ? common_start(patterns[i], patterns[i + 1]) : 0};
    for (; !parts.empty() && parts.back().common >= part.common; parts.pop_back()) {
      const auto both = product_machine(Combination::both, std::move(parts.back().machine),
                                        std::move(part.machine));
      joined = shared(minimal(explore(*both, effort)));
      part.machine = table_machine(joined);
    }
    parts.push_back(std::move(part));
  }
  return joined;
}

/// The work of exploring one pattern until its automaton has so many bytes.
double work_for(double bytes) { return bytes / cell_bytes * 22; }

}  // namespace

std::unique_ptr<Machine> copies_machine(std::span<const Shape> patterns, const Space& space,
                                        std::uint64_t copies) {
  return for_members_only(std::make_unique<PatternMachine>(patterns, space, copies));
}

std::unique_ptr<Machine> marking_machine(std::span<const Shape> patterns, const Space& space) {
  return for_members_only(std::make_unique<PatternMachine>(patterns, space, std::nullopt));
}

SharedAutomaton copies_automaton(std::span<const Shape> patterns, const Space& space,
                                 std::uint64_t copies, double most_work) {
  const Way at_once = [&](Effort& effort) {
    return shared(minimal(explore(*copies_machine(patterns, space, copies), effort)));
  };
  if (patterns.size() > 2 && copies == 0) {
    const Way by_parts = [&](Effort& effort) { return avoiders_by_parts(patterns, space, effort); };
    return race({at_once, by_parts}, most_work);
  }
  Effort effort{most_work};
  return at_once(effort);
}

Automaton avoiding_automaton(std::span<const Shape> patterns, const Space& space,
                             double most_bytes) {
  return *copies_automaton(patterns, space, 0, work_for(most_bytes));
}

Automaton marking_automaton(std::span<const Shape> patterns, const Space& space) {
  Effort effort;
  return minimal(explore(*marking_machine(patterns, space), effort));
}

Automaton marking_automaton(std::span<const Shape> patterns, const Automaton& within) {
  const auto both = product_machine(Combination::both, marking_machine(patterns, within.space()),
                                    table_machine(shared(Automaton(within))));
  Effort effort;
  return minimal(explore(*both, effort));
}

std::vector<std::vector<Word>> reachable_bits(std::span<const Shape> patterns, unsigned arity,
                                              bool marking, double most_bytes) {
  PatternMachine machine(patterns, arity, marking ? std::nullopt : std::optional<std::uint64_t>(0));
  Effort effort{work_for(most_bytes)};
  Interner<Word> states(0);
  explore(machine, effort, &states);
  std::vector<std::vector<Word>> found;
  for (State q = 0; q < states.size(); ++q) {
    const auto bits = machine.bits(states[q]);
    if (states[q][0] == 0) found.emplace_back(bits.begin(), bits.end());
  }
  return found;
}

}  // namespace treeavoid
