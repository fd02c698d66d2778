// The machine of a grammar. Its state is the set of all sorts that a term has, so a term with
// several derivations still has one state, and counts once.
#include <algorithm>
#include <bit>
#include <stdexcept>

#include "treeavoid/automaton/machine.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
bool has_bit(const Word* words, std::size_t bit) { return (words[bit / 64] >> bit % 64 & 1) != 0; }
void add_bit(Word* words, std::size_t bit) { words[bit / 64] |= Word{1} << bit % 64; }

/// A grammar in the form that its machines share.
class GrammarTables {
 public:
  GrammarTables(const Grammar& grammar, const Space& space)
      : sort_words(words_for(grammar.sorts)), rules(space.size()) {
    const auto is_sort = [&](Grammar::Sort sort) { return sort < grammar.sorts; };
    for (const Grammar::Rule& rule : grammar.rules) {
      demand(rule.symbol < space.size() && rule.arguments.size() == space[rule.symbol].arity);
      demand(is_sort(rule.sort) && std::ranges::all_of(rule.arguments, is_sort));
      rules[rule.symbol].push_back(rule);
      rule_words = std::max(rule_words, words_for(rules[rule.symbol].size()));
    }
    for (const auto [outer, inner] : grammar.inclusions) demand(is_sort(outer) && is_sort(inner));
    demand(grammar.sorts > 0);
    find_outer_sorts(grammar);
  }

  /// The sorts that a term has if it has this one, as bits.
  const Word* sorts_with(Grammar::Sort sort) const { return &outer_sorts_[sort * sort_words]; }

  std::size_t sort_words, rule_words = 1;
  std::vector<std::vector<Grammar::Rule>> rules;  // by symbol

 private:
  static void demand(bool holds) {
    if (!holds) throw std::invalid_argument("the rules of the grammar do not fit its signature");
  }

  void find_outer_sorts(const Grammar& grammar) {
    const double bytes = 8.0 * static_cast<double>(grammar.sorts) * static_cast<double>(sort_words);
    require(Limit::memory, bytes, "the grammar");
    outer_sorts_.resize(grammar.sorts * sort_words);
    std::vector<std::vector<Grammar::Sort>> just_outside(grammar.sorts);
    for (const auto [outer, inner] : grammar.inclusions) just_outside[inner].push_back(outer);
    for (Grammar::Sort sort = 0; sort < grammar.sorts; ++sort) {
      Word* found = &outer_sorts_[sort * sort_words];
      for (std::vector<Grammar::Sort> pending{sort}; !pending.empty();) {
        const Grammar::Sort next = pending.back();
        pending.pop_back();
        if (has_bit(found, next)) continue;
        add_bit(found, next);
        pending.insert(pending.end(), just_outside[next].begin(), just_outside[next].end());
        poll(8 + just_outside[next].size());
      }
    }
  }

  std::vector<Word> outer_sorts_;
};

/// A state is its `missing` count and a set of bits: the sorts of a term, or for a row the rules of
/// its symbol that it fits. A right is a row. A left has, for each slot but the last, the rules in
/// which the term fits that slot.
class GrammarMachine final : public Machine {
 public:
  GrammarMachine(std::shared_ptr<const GrammarTables> tables, const Space& space)
      : Machine({space.arity(), 1 + std::max(tables->sort_words, tables->rule_words),
                 tables->rule_words * left_slots(space.widest()), 1 + tables->rule_words, false,
                 space}),
        tables_(std::move(tables)),
        words_(tables_->rule_words) {}

  void select(std::size_t symbol) override { symbol_ = symbol; }

  bool start(Word* state, Word&) override {
    std::fill_n(state, layout.state, 0);
    for (const Grammar::Rule& rule : rules()) add_sorts(rule, state);
    return !rules().empty();
  }

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    std::fill_n(state, layout.state, 0);
    const Word slot = state[0] = right[0] - 1;
    bool fits_a_rule = false;
    for (std::size_t w = 0; w < words_; ++w) {
      Word fitting = left[slot * words_ + w] & right[1 + w];
      fits_a_rule |= fitting != 0;
      if (slot > 0) state[1 + w] = fitting;
      for (; slot == 0 && fitting != 0; fitting &= fitting - 1) {
        add_sorts(rules()[64 * w + static_cast<std::size_t>(std::countr_zero(fitting))], state);
      }
    }
    return fits_a_rule;
  }

  void as_left(const Word* state, Word* left) override {
    std::fill_n(left, layout.left, 0);
    for (unsigned slot = 0; slot < left_slots(arity()); ++slot) {
      find_rules(state, slot, left + slot * words_);
    }
  }

  void as_right(const Word* state, Word* right) override {
    if (state[0] != 0) {
      std::copy_n(state, layout.right, right);
      return;
    }
    std::fill_n(right, layout.right, 0);
    right[0] = arity() - 1;
    find_rules(state, arity() - 1, right + 1);
  }

  void no_argument(Word* right) override {
    right[0] = 1;
    std::fill_n(right + 1, words_, ~Word{0});
  }

  bool accepts(const Word* state) override { return has_bit(state + 1, 0); }

 private:
  static unsigned left_slots(unsigned arity) { return std::max(arity, 2u) - 1; }

  unsigned arity() const { return layout.space[symbol_].arity; }
  const std::vector<Grammar::Rule>& rules() const { return tables_->rules[symbol_]; }

  void add_sorts(const Grammar::Rule& rule, Word* state) const {
    const Word* sorts = tables_->sorts_with(rule.sort);
    for (std::size_t w = 0; w < tables_->sort_words; ++w) state[1 + w] |= sorts[w];
  }

  /// Adds the rules in which a term with this state fits the slot.
  void find_rules(const Word* state, unsigned slot, Word* found) const {
    for (std::size_t i = 0; i < rules().size(); ++i) {
      if (has_bit(state + 1, rules()[i].arguments[slot])) add_bit(found, i);
    }
  }

  std::shared_ptr<const GrammarTables> tables_;
  std::size_t words_;  // of a set of rules
  std::size_t symbol_ = 0;
};

}  // namespace

MachineMaker grammar_machines(const Grammar& grammar, const Space& space) {
  return [space, tables = std::make_shared<const GrammarTables>(grammar, space)] {
    return std::make_unique<GrammarMachine>(tables, space);
  };
}

std::unique_ptr<Machine> for_members_only(std::unique_ptr<Machine> machine) {
  const Space space = machine->layout.space;
  if (!space.has_hidden_symbols()) return machine;
  return product_machine(Combination::both, std::move(machine),
                         grammar_machines(space.grammar(), space)());
}

}  // namespace treeavoid
