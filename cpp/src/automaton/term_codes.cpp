#include <algorithm>
#include <stdexcept>

#include "code_machine.hpp"
#include "treeavoid/automaton/terms.hpp"

namespace treeavoid {
namespace {

/// Runs an automaton of terms on their codes. The value of a term is its state. That of a list is
/// the number of its *outcomes*: two words for each symbol, which say what the list is as its last
/// arguments. They are a right number, or if it has all arguments the state and the marks.
class CodeMachine final : public MachineOnCodes {
 public:
  explicit CodeMachine(const Automaton& terms)
      : MachineOnCodes(table_machine(shared(Automaton(terms)))->layout.marking),
        terms_(terms),
        space_(terms.space()),
        whole_states_(static_cast<double>(std::ranges::count(terms.missing, 0u))),
        lists_(2 * space_.size()),
        outcomes_(2 * space_.size()) {
    for (std::size_t symbol = 0; symbol < space_.size(); ++symbol) {
      const auto [state, marks] = terms.constant(symbol);
      outcomes_[2 * symbol] = space_[symbol].arity == 0 ? state : 0;
      outcomes_[2 * symbol + 1] = marks;
    }
    lists_.number(outcomes_.data());
  }

  bool join(const Word* left, const Word* right, Word* state, Word& marks) override {
    const Word length = right[1];
    const bool is_list = right[0] == empty || right[0] == list;
    if (left[0] == empty) {
      write(state, tag, length + 1, 0);
      return (right[0] == empty || right[0] == tag) && length < space_.size();
    }
    if (left[0] == tag && is_list && length == space_[left[1] - 1].arity) {
      const Word* outcome = lists_[static_cast<State>(right[2])] + 2 * (left[1] - 1);
      marks |= outcome[1];
      write(state, term, 0, outcome[0]);
      return outcome[0] != dead;
    }
    if (left[0] != term || !is_list) return false;
    const Word longer = prepended(left[2], length, right[2]);
    write(state, list, length + 1, longer);
    return longer != dead;
  }

  bool accepts(const Word* state) override {
    return state[1] == term && terms_.accepting[state[3]];
  }

 private:
  /// The outcomes of a term before a list of this length, or dead if no symbol takes them.
  Word prepended(Word first, Word length, Word rest) {
    bool is_alive = false;
    for (std::size_t symbol = 0; symbol < space_.size(); ++symbol) {
      const unsigned arity = space_[symbol].arity;
      const StepsView steps = terms_.steps(symbol);
      const auto right = static_cast<std::uint32_t>(lists_[static_cast<State>(rest)][2 * symbol]);
      Word outcome = dead, marks = 0;
      if (length == 0 && arity > 1) {
        outcome = steps.right[first];
      } else if (length < arity && right != dead) {
        const std::size_t cell = steps.cell(steps.left[first], right);
        const State q = steps.table[cell];
        outcome = q == dead || length + 1 == arity ? q : steps.right[q];
        marks = steps.marks_at(cell);
      }
      is_alive |= outcome != dead;
      outcomes_[2 * symbol] = outcome;
      outcomes_[2 * symbol + 1] = marks;
    }
    require(Limit::memory, cell_bytes * whole_states_ * lists_.size(), "the automaton");
    return is_alive ? lists_.number(outcomes_.data()) : dead;
  }

  const Automaton& terms_;
  const Space space_;
  const double whole_states_;
  Interner<Word> lists_;
  std::vector<Word> outcomes_;
};

/// Runs an automaton of codes on terms. A state is its `missing` count and the state of its code,
/// which for a row is a list; a right is the same.
class DecodingMachine final : public Machine {
 public:
  DecodingMachine(const Automaton& codes, const Space& space)
      : Machine({0, 2, 1, 2, !codes.marks.empty(), space}), codes_(codes) {}

  void select(std::size_t symbol) override {
    arity_ = layout.space[symbol].arity;
    tag_ = empty();
    for (std::size_t i = 0; i <= symbol; ++i) tag_ = codes_.join(empty(), tag_);
  }

  bool start(Word* state, Word& marks) override { return write(0, empty(), state, marks); }

  bool join(const Word* left, const Word* right, Word* state, Word& marks) override {
    const State list = codes_.join(static_cast<State>(left[0]), static_cast<State>(right[1]));
    return write(right[0] - 1, list, state, marks);
  }

  void as_left(const Word* state, Word* left) override { left[0] = state[1]; }

  void as_right(const Word* state, Word* right) override {
    const auto q = static_cast<State>(state[1]);
    right[0] = state[0] == 0 ? arity_ - 1 : state[0];
    right[1] = state[0] == 0 ? codes_.join(q, empty()) : q;
  }

  bool accepts(const Word* state) override { return codes_.accepting[state[1]] != 0; }

 private:
  State empty() const { return codes_.constant(Space::empty).state; }

  bool write(Word missing, State list, Word* state, Word& marks) const {
    state[0] = missing;
    state[1] = missing == 0 ? codes_.join(tag_, list) : list;
    if (state[1] == dead) return false;
    if (missing == 0) {
      marks |=
          codes_.steps(0).marks_at(codes_.steps(0).cell(codes_.left[tag_], codes_.right[list]));
    }
    return true;
  }

  const Automaton& codes_;
  unsigned arity_ = 0;
  State tag_ = dead;
};

const Shape any_term{2, {Node::child, Node::child, Node::leaf, Node::blank, Node::blank}};

}  // namespace

Automaton encoded(const Automaton& terms) {
  const Space space = terms.space();
  if (space.is_trees()) throw std::invalid_argument("only terms have codes");
  CodeMachine machine(terms);
  Effort effort;
  Automaton codes = minimal(explore(machine, effort));
  codes.signature = space.symbols();
  return codes;
}

Automaton decoded(const Automaton& codes, const Signature& signature) {
  check_same_arity(codes.arity, 2);
  DecodingMachine machine(codes, signature);
  Effort effort;
  return minimal(explore(machine, effort));
}

Automaton term_fold_automaton(const TermFold& fold, const Signature& signature) {
  Automaton codes = encoded(fold_automaton(fold, signature));
  codes.signature.clear();
  return codes;
}

Shape code_of(std::span<const std::uint8_t> term, const Signature& signature, bool pattern,
              std::vector<std::size_t>* roots) {
  double nodes = 0;
  for (const std::uint8_t symbol : term) nodes += symbol < max_symbols ? 2.0 * symbol + 6 : 6;
  if (nodes > 4096) require(Limit::memory, 8 * nodes, "the term");
  if (nodes >= 0x1p31) throw LimitError("the term is too large");
  if (term.size() == 1 && term[0] == blank_mark) return any_term;  // whose left is a tag
  Shape code{2, {}};
  code.nodes.reserve(static_cast<std::size_t>(nodes));
  const Node empty = pattern ? Node::leaf : Node::blank;
  std::vector<unsigned> vacant;  // of each symbol above, its arguments that are not yet finished
  Node edge = Node::child;
  for (const std::uint8_t symbol : term) {
    if (symbol == below_mark) {
      edge = Node::descendant;
      continue;
    }
    if (!vacant.empty()) code.nodes.push_back(Node::child);
    if (roots != nullptr) roots->push_back(code.nodes.size());
    code.nodes.push_back(symbol == blank_mark ? Node::blank : edge);
    edge = Node::child;
    if (symbol != blank_mark) {
      for (unsigned i = 0; i <= symbol; ++i) {
        code.nodes.insert(code.nodes.end(), {Node::child, empty});
      }
      code.nodes.push_back(empty);
      vacant.push_back(signature[symbol].arity + 1);
    }
    for (; !vacant.empty() && --vacant.back() == 0; vacant.pop_back()) {
      code.nodes.push_back(Node::blank);
    }
  }
  return code;
}

Symbols decoded(const Shape& code, const Signature& signature) {
  if (code == any_term) return {blank_mark};
  Symbols pattern;
  std::vector<unsigned> vacant;  // of each symbol above, its arguments that are not yet finished
  for (std::size_t at = 0; at < code.nodes.size();) {
    if (!vacant.empty()) ++at;  // the vertex of the list
    const Node root = code.nodes.at(at++);
    if (root == Node::descendant) pattern.push_back(below_mark);
    pattern.push_back(blank_mark);
    if (root != Node::blank) {
      const std::size_t tag = at;
      while (code.nodes.at(at) == Node::child) at += 2;
      pattern.back() = static_cast<std::uint8_t>((at++ - tag) / 2 - 1);
      vacant.push_back(signature.at(pattern.back()).arity + 1);
    }
    for (; !vacant.empty() && --vacant.back() == 0; vacant.pop_back()) ++at;
  }
  check_term(pattern, signature, true);
  return pattern;
}

}  // namespace treeavoid
