#include "treeavoid/automaton/tester.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "row_lanes.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/invariant.hpp"
#include "treeavoid/support/widths.hpp"

namespace treeavoid {
namespace {

constexpr double work_of_a_key = 64, most_packing_work = 32 * slight_work;

/// The slow way, which also names what is wrong with a preorder.
template <class T>
bool contains_as_shape(const RegularSet& set, const T* row, std::size_t keys) {
  std::vector<Label> labels(keys);
  for (std::size_t i = 0; i < keys; ++i) {
    if (row[i] == 0 || row[i] > keys) {
      throw std::invalid_argument("a label is not between 1 and " + std::to_string(keys) +
                                  ", the number of labels");
    }
    labels[i] = static_cast<Label>(row[i]);
  }
  return set.contains(from_preorder(labels, set.arity()));
}

/// A number that is too large for a byte stays too large for a symbol, and for a label in RowLanes.
template <class T>
constexpr auto as_byte =
    [](T number) { return static_cast<std::uint8_t>(std::min<T>(number, 255)); };

/// Tests whole groups of rows until one has a fault, and returns how many rows that were.
template <class T>
std::size_t mask_in_lanes(const RowLanes& lanes, const T* rows, std::size_t count, std::size_t keys,
                          bool* members) {
  const std::size_t length = RowLanes::rows * keys;
  Symbols bytes(length + RowLanes::slack);
  std::size_t done = 0;
  for (; done + RowLanes::rows <= count; done += RowLanes::rows, rows += length) {
    poll(length);
    with_vectors([&] { std::transform(rows, rows + length, bytes.data(), as_byte<T>); });
    if (!lanes.test(bytes.data(), keys, members + done)) break;
  }
  return done;
}

}  // namespace

/// An automaton of terms, laid out so that a symbol with up to two arguments takes no branch. The
/// dead state is the last, and every symbol has a table, a left and a right number for each state.
class PackedTerms {
 public:
  explicit PackedTerms(const Automaton& automaton) : accepting_(automaton.accepting) {
    const Space space = automaton.space();
    const auto states = static_cast<State>(automaton.states());
    accepting_.push_back(0);
    const auto add = [&](State q) { numbers_.push_back(std::min(q, states)); };
    for (std::size_t symbol = 0; symbol < space.size(); ++symbol) {
      const StepsView steps = automaton.steps(symbol);
      const unsigned arity = space[symbol].arity;
      const auto table = static_cast<std::uint32_t>(numbers_.size());
      const std::uint32_t width = steps.rights + 1;
      if (arity == 0) add(automaton.constant(symbol).state);
      for (std::uint32_t l = 0; arity > 0 && l <= steps.lefts; ++l) {
        for (std::uint32_t r = 0; r < width; ++r) {
          add(l < steps.lefts && r < steps.rights ? steps.step(l, r) : dead);
        }
      }
      symbols_.push_back({arity, static_cast<std::uint32_t>(numbers_.size())});
      for (State q = 0; q <= states; ++q) {
        const bool is_read = arity > 0 && q < states;
        numbers_.push_back(table + std::min(is_read ? steps.left[q] : dead, steps.lefts) * width);
        numbers_.push_back(arity < 2 ? 0 : std::min(is_read ? steps.right[q] : dead, steps.rights));
      }
    }
  }

  /// Nothing if the numbers form no term.
  template <class T>
  std::optional<bool> accepts(const T* row, std::size_t length) const {
    thread_local std::vector<State> stack;
    if (stack.size() < length + 2) stack.resize(length + 2);
    // The first argument is on top, in `newest`. Two spare entries let any symbol read two.
    State* const bottom = stack.data();
    State *top = bottom, newest = 0;
    *top = 0;
    for (std::size_t i = length; i-- > 0;) {
      if (row[i] >= symbols_.size()) return std::nullopt;
      const auto [arity, place] = symbols_[row[i]];
      if (top - bottom < arity) return std::nullopt;
      const std::uint32_t* sides = numbers_.data() + place;
      State rest = *top;
      if (arity > 2) [[unlikely]] {
        rest = *(top + 2 - arity);
        for (State* argument = top + 3 - arity; argument <= top; ++argument) {
          rest = numbers_[sides[2 * *argument] + sides[2 * rest + 1]];
        }
      }
      TREEAVOID_INVARIANT(top + 1 < bottom + stack.size());
      top[1] = newest;  // which a constant leaves there
      newest = numbers_[sides[2 * newest] + sides[2 * rest + 1]];
      top = top + 1 - arity;
    }
    return top == bottom + 1 ? std::optional(accepting_[newest] != 0) : std::nullopt;
  }

 private:
  struct Entry {
    unsigned arity;
    /// A place in numbers_, from which on each state has its row of the table, and its column.
    std::uint32_t sides;
  };
  std::vector<Entry> symbols_;
  std::vector<std::uint32_t> numbers_;
  std::vector<std::uint8_t> accepting_;
};

struct Tester::Tables {
  std::optional<PackedAutomaton> trees;
  std::optional<RowLanes> in_lanes;
  std::optional<PackedTerms> terms;
};

bool PackedAutomaton::fits(const Automaton& automaton) {
  return automaton.rights < accepting &&
         (automaton.lefts + std::size_t{1}) * (automaton.rights + 1) <= 1 << 16;
}

// The dead state has a last row and a last column. The empty tree has the first row.
PackedAutomaton::PackedAutomaton(const Automaton& automaton) {
  const std::uint32_t width = automaton.rights + 1;
  const auto code = [&](State q) -> Code {
    const std::uint32_t row = q == dead ? automaton.lefts : automaton.left[q];
    const std::uint32_t column = q == dead ? automaton.rights : automaton.right[q];
    return std::min(row, automaton.lefts) * width << 16 | column |
           (automaton.accepts(q) ? accepting : 0);
  };
  empty_ = code(automaton.states() == 0 ? dead : 0);
  cells_.assign((automaton.lefts + 1) * width, code(dead));
  for (std::size_t cell = 0; cell < automaton.table.size(); ++cell) {
    const bool has_mark = !automaton.marks.empty() && automaton.marks[cell] != 0;
    cells_[cell + cell / automaton.rights] = code(automaton.table[cell]) | (has_mark ? marked : 0);
  }
}

/// Null while there are none. Rows with so many entries in all are about to be tested.
const Tester::Tables* Tester::tables_for(double entries) const {
  if (const Tables* tables = ready_.load(std::memory_order_acquire)) return tables;
  double work = 0;
  {
    const std::lock_guard lock(mutex_);
    testing_work_ += work_of_a_key * (entries + 4);
    if (testing_work_ < 4 * tried_work_ || tried_work_ == most_packing_work) return nullptr;
    work = tried_work_ = std::min(testing_work_, most_packing_work);
  }
  try {
    const SharedAutomaton automaton = set_->automaton(work);
    if (!automaton->terms && !PackedAutomaton::fits(*automaton)) return nullptr;
    auto tables = std::make_shared<Tables>();
    if (automaton->terms) {
      tables->terms.emplace(*automaton);
    } else {
      tables->trees.emplace(*automaton);
      if (RowLanes::fits(*automaton)) tables->in_lanes.emplace(*automaton);
    }
    const std::lock_guard lock(mutex_);
    if (!tables_) tables_ = std::move(tables);
    return ready_ = tables_.get();
  } catch (const LimitError&) {
    return nullptr;
  }
}

/// Trees have a `fold`, and terms have none.
template <class T>
bool Tester::is_member(const Tables* tables, PreorderFold* fold, const T* row,
                       std::size_t length) const {
  if (fold != nullptr) {
    const auto code = tables ? tables->trees->run(*fold, row, [](Label, auto) {}) : std::nullopt;
    return code ? (*code & PackedAutomaton::accepting) != 0 : contains_as_shape(*set_, row, length);
  }
  const Signature& signature = space().symbols();
  if (tables != nullptr && !space().has_hidden_symbols()) {
    while (length > 0 && row[length - 1] == signature.size()) --length;
    if (const auto verdict = tables->terms->accepts(row, length)) return *verdict;
  }
  thread_local Symbols numbers, term;
  numbers.resize(length);
  std::transform(row, row + length, numbers.begin(), as_byte<T>);
  term_in_row(numbers, signature, term);
  if (tables == nullptr) return set_->contains(shape_of(term));
  if (tables->terms->accepts(term.data(), term.size()).value_or(false)) return true;
  check_term(term, signature, false);  // the tables refuse what is no term, too
  return false;
}

bool Tester::contains(std::span<const Label> labels) const {
  if (!space().is_trees()) throw std::invalid_argument("mixed trees and terms");
  PreorderFold fold(labels.size(), arity());
  const Tables* tables = tables_for(static_cast<double>(labels.size()));
  return is_member(tables, &fold, labels.data(), labels.size());
}

bool Tester::contains_term(std::span<const std::uint8_t> numbers) const {
  if (space().is_trees()) throw std::invalid_argument("mixed trees and terms");
  const Tables* tables = tables_for(static_cast<double>(numbers.size()));
  return is_member(tables, nullptr, numbers.data(), numbers.size());
}

void Tester::mask(const void* rows, std::size_t count, std::size_t length, unsigned width,
                  bool* members) const {
  std::optional<PreorderFold> labels;
  if (space().is_trees()) {
    checked_keys(length / (arity() - 1), arity());
    labels.emplace(length, arity());
  }
  PreorderFold* const fold = labels ? &*labels : nullptr;
  const Tables* tables = tables_for(static_cast<double>(count * (length + 1)));
  with_width(width, [&]<class T>(T) {
    std::size_t i = 0;
    if (tables && tables->in_lanes && length > 0 && length <= RowLanes::most_keys &&
        uses_vectors()) {
      i = mask_in_lanes(*tables->in_lanes, static_cast<const T*>(rows), count, length, members);
    }
    try {
      for (; i < count; ++i) {
        if (i % 64 == 0) poll(64 * (length + 1));
        members[i] = is_member(tables, fold, static_cast<const T*>(rows) + i * length, length);
      }
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument("row " + std::to_string(i) + ": " + error.what());
    }
  });
}

}  // namespace treeavoid
