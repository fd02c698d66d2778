#include "state_numbers.hpp"
#include "treeavoid/support/invariant.hpp"

namespace treeavoid {
namespace {

/// Finds all states that a machine can reach, and fills their tables.
/// Seeded samples and stored certificates depend on the order in which it meets the states.
class Explorer {
 public:
  Explorer(Machine& machine, Effort& effort)
      : machine_(machine),
        layout_(machine.layout),
        effort_(effort),
        result_(empty_automaton(layout_.space)),
        states_(layout_.state),
        current_(layout_.state),
        made_(std::max({layout_.state, layout_.left, layout_.right})) {}

  Automaton run(Interner<Word>* reached) {
    for (std::size_t symbol = 0; symbol < layout_.space.size(); ++symbol) start(symbol);
    for (State q = 0; q < states_.size(); ++q) {
      states_.read(q, current_.data());
      result_.missing.push_back(static_cast<std::uint32_t>(current_[0]));
      result_.accepting.push_back(current_[0] == 0 && machine_.accepts(current_.data()));
      for (Table& table : tables_) meet(q, table);
    }
    for (const Table& table : tables_) {
      const MutableSteps steps = result_.mutable_steps(table.symbol);
      steps.table.reserve(std::size_t{steps.lefts} * steps.rights);
      for (const auto& row : table.rows) {
        steps.table.insert(steps.table.end(), row.begin(), row.end());
      }
      for (const auto& row : table.marks) {
        steps.marks.insert(steps.marks.end(), row.begin(), row.end());
      }
      TREEAVOID_INVARIANT(steps.table.size() == std::size_t{steps.lefts} * steps.rights);
    }
    if (reached != nullptr) *reached = std::move(states_.rows());
    return std::move(result_);
  }

 private:
  /// The steps of one symbol while they grow.
  struct Table {
    std::size_t symbol;
    Interner<Word> lefts, rights;
    std::vector<std::vector<State>> rows{};
    std::vector<std::vector<Word>> marks{};
  };

  void start(std::size_t symbol) {
    machine_.select(symbol);
    const unsigned arity = layout_.space[symbol].arity;
    if (arity == 0) {
      Word marks = 0;
      const bool alive = machine_.start(made_.data(), marks);
      result_.set_constant(symbol, {alive ? states_.number(made_.data(), symbol) : dead, marks});
      return;
    }
    tables_.push_back({symbol, Interner<Word>(layout_.left), Interner<Word>(layout_.right)});
    if (arity == 1) {
      machine_.no_argument(made_.data());
      result_.mutable_steps(symbol).rights = tables_.back().rights.number(made_.data()) + 1;
    }
  }

  /// Gives the current state its two numbers, and fills the row or column of one that is new.
  void meet(State q, Table& table) {
    const MutableSteps steps = result_.mutable_steps(table.symbol);
    steps.left.push_back(dead);
    steps.right.push_back(dead);
    const bool is_left = current_[0] == 0;
    const bool is_right = states_.is_right_of(q, table.symbol, layout_.space[table.symbol].arity);
    if (!is_left && !is_right) return;
    machine_.select(table.symbol);
    // With one symbol, the cell that made a state has paid for meeting it.
    if (tables_.size() > 1) charge(0, 0);
    if (is_left) {
      machine_.as_left(current_.data(), made_.data());
      steps.left[q] = table.lefts.number(made_.data());
    }
    if (table.lefts.size() > steps.lefts) {
      charge(steps.rights, 16 * layout_.left);
      table.rows.emplace_back().reserve(steps.rights + 16);
      if (layout_.marking) table.marks.emplace_back();
      for (std::uint32_t r = 0; r < steps.rights; ++r) fill(table, steps.lefts, r);
      ++steps.lefts;
    }
    if (is_right) {
      machine_.as_right(current_.data(), made_.data());
      steps.right[q] = table.rights.number(made_.data());
    }
    if (table.rights.size() > steps.rights) {
      charge(steps.lefts, 16 * layout_.right);
      for (std::uint32_t l = 0; l < steps.lefts; ++l) fill(table, l, steps.rights);
      ++steps.rights;
    }
  }

  void fill(Table& table, std::uint32_t l, std::uint32_t r) {
    Word marks = 0;
    const bool alive = machine_.join(table.lefts[l], table.rights[r], made_.data(), marks);
    table.rows[l].push_back(alive ? states_.number(made_.data(), table.symbol) : dead);
    if (layout_.marking) table.marks[l].push_back(marks);
  }

  /// Counts new cells, and further bytes, against the memory limit and the effort.
  void charge(std::uint32_t cells, std::size_t bytes) {
    bytes_ += cell_bytes * cells + static_cast<double>(bytes) + 16;
    require(Limit::memory, bytes_ + states_.rows().bytes(), "the automaton");
    effort_.spend((cells + 4.0) * static_cast<double>(12 + 2 * layout_.state));
  }

  Machine& machine_;
  const Machine::Layout& layout_;
  Effort& effort_;
  Automaton result_;
  StateNumbers states_;
  std::vector<Table> tables_;
  std::vector<Word> current_,
      made_;          // the state that is being met, and what the machine wrote last
  double bytes_ = 0;  // of the tables
};

}  // namespace

Automaton explore(Machine& machine, Effort& effort, Interner<Word>* reached) {
  return Explorer(machine, effort).run(reached);
}

}  // namespace treeavoid
