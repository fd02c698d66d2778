// The machine that tells the codes of terms from other binary trees, and computes a value on them.
#include <algorithm>

#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

/// A state is its `missing` count, its part, a number, and some values. The number of a tag is its
/// length, and that of a list too. A term has one value, and a list those that prepend() gives it.
/// A left and a right are states without the first word, or `unfit` if they join nothing there.
class CodeMachine : public Machine {
 public:
  CodeMachine(const Signature& signature, std::size_t values)
      : Machine({2, 3 + values, 3, 2 + values}), signature_(signature) {
    for (const Symbol& symbol : signature) widest_ = std::max(widest_, symbol.arity);
  }

  bool start(Word* state, Word&) override {
    std::fill_n(state, layout.state, 0);
    return true;
  }

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    std::fill_n(state, layout.state, 0);
    const bool is_list = right[0] == empty || right[0] == list;
    state[1] = left[0] == empty ? tag : left[0] == tag ? term : list;
    state[2] = left[0] == tag ? 0 : right[1] + 1;
    if (left[0] == empty)
      return (right[0] == empty || right[0] == tag) && right[1] < signature_.size();
    if (left[0] == tag) {
      return is_list && right[1] == signature_[left[1] - 1].arity &&
             apply(left[1] - 1, {right + 2, layout.right - 2}, state[3]);
    }
    if (left[0] != term || !is_list || right[1] == widest_) return false;
    prepend(left[2], {right + 2, layout.right - 2}, state + 3);
    return true;
  }

  void as_left(const Word* state, Word* left) override {
    copy_unless(list, state, left, layout.left);
  }
  void as_right(const Word* state, Word* right) override {
    copy_unless(term, state, right, layout.right);
  }
  bool accepts(const Word* state) override { return state[1] == term && is_accepted(state[3]); }

 protected:
  const Signature& signature_;

 private:
  enum Part : Word { empty, tag, list, term, unfit };

  virtual void prepend(Word value, std::span<const Word> rest, Word* values) = 0;
  virtual bool apply(std::size_t symbol, std::span<const Word> arguments, Word& value) = 0;
  virtual bool is_accepted(Word value) = 0;

  static void copy_unless(Part part, const Word* state, Word* side, std::size_t words) {
    std::copy_n(state + 1, words, side);
    if (state[1] == part) std::fill_n(side, words, 0), side[0] = unfit;
  }

  unsigned widest_ = 0;
};

/// Without a bound, every value is 0.
class TermHeightMachine final : public CodeMachine {
 public:
  TermHeightMachine(const Signature& signature, std::optional<std::uint64_t> most)
      : CodeMachine(signature, 1), most_(most) {}

 private:
  void prepend(Word value, std::span<const Word> rest, Word* values) override {
    values[0] = std::max(value, rest[0]);
  }
  bool apply(std::size_t symbol, std::span<const Word> arguments, Word& value) override {
    value = arguments[0] + (most_ && signature_[symbol].arity > 0);
    return value <= most_.value_or(0);
  }
  bool is_accepted(Word) override { return true; }

  std::optional<std::uint64_t> most_;
};

class TermFoldMachine final : public CodeMachine {
 public:
  TermFoldMachine(const TermFold& fold, const Signature& signature, unsigned widest)
      : CodeMachine(signature, std::max(widest, 1u)), fold_(fold), widest_(widest) {}

 private:
  void prepend(Word value, std::span<const Word> rest, Word* values) override {
    values[0] = value;
    std::copy(rest.begin(), rest.end() - 1, values + 1);
  }
  bool apply(std::size_t symbol, std::span<const Word> arguments, Word& value) override {
    states_.clear();
    for (const Word state : arguments.first(signature_[symbol].arity)) {
      states_.push_back(static_cast<State>(state));
    }
    value = fold_.vertex(symbol, states_);
    if (value >= count_) {
      count_ = value + 1;
      require_room_for_fold(count_, widest_ + 1);
    }
    return true;
  }
  bool is_accepted(Word value) override { return fold_.accepts(static_cast<State>(value)); }

  const TermFold& fold_;
  unsigned widest_;
  Word count_ = 0;
  std::vector<State> states_;
};

class TermSet final : public RegularSet {
 public:
  TermSet(Signature signature, std::optional<std::uint64_t> height)
      : RegularSet(2), signature_(std::move(signature)), height_(height) {}

  SharedSet within(std::uint64_t size) const override {
    return height_ && *height_ >= size ? term_codes(signature_) : shared_from_this();
  }

 private:
  bool test(const Shape& tree) const override {
    const auto machine = own_machine();
    const std::size_t width = machine->layout.state;
    std::vector<Word> waiting, left(width), right(width);
    Word marks = 0;
    for (std::size_t i = tree.nodes.size(); i-- > 0;) {
      poll(16);
      if (!is_vertex(tree.nodes[i])) {
        waiting.resize(waiting.size() + width);
        continue;
      }
      machine->as_left(&waiting[waiting.size() - width], left.data());
      waiting.resize(waiting.size() - width);
      Word* top = &waiting[waiting.size() - width];
      machine->as_right(top, right.data());
      if (!machine->join(left.data(), right.data(), top, marks)) return false;
    }
    return machine->accepts(waiting.data());
  }

  std::unique_ptr<Machine> own_machine() const override {
    return std::make_unique<TermHeightMachine>(signature_, height_);
  }

  SharedAutomaton build(double most_work) const override {
    Effort effort{most_work};
    return shared(minimal(explore(*own_machine(), effort)));
  }

  Signature signature_;
  std::optional<std::uint64_t> height_;
};

}  // namespace

SharedSet term_codes(Signature signature, std::optional<std::uint64_t> height) {
  check_signature(signature);
  return std::make_shared<TermSet>(std::move(signature), height);
}

Automaton term_fold_automaton(const TermFold& fold, const Signature& signature) {
  check_signature(signature);
  TermFoldMachine machine(fold, signature, std::ranges::max(signature, {}, &Symbol::arity).arity);
  Effort effort;
  return minimal(explore(machine, effort));
}

}  // namespace treeavoid
