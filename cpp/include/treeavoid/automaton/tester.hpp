// Membership of many trees, read straight from their preorders.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "treeavoid/automaton/regular_set.hpp"
#include "treeavoid/tree/preorder.hpp"

namespace treeavoid {

/// An automaton of trees, packed so that a join is one look-up. A state is held as a Code, which is
/// unrelated to the codes of terms. Its bits are:
/// - 0 to 13: the state's right number, which is its column in the table;
/// - 14: whether it accepts;
/// - 15: whether the step that led to it had a mark;
/// - 16 to 31: the index at which the table's line for its left number starts.
class PackedAutomaton {
 public:
  using Code = PreorderFold::Value;
  static constexpr Code accepting = 1 << 14, marked = 1 << 15;

  /// Whether the automaton's table is small enough for those bits.
  static bool fits(const Automaton& automaton);
  explicit PackedAutomaton(const Automaton& automaton);

  /// Returns the Code of the tree, or nothing if the labels are no preorder. It calls step(key,
  /// code) after the join at each key.
  template <class T, class Step>
  std::optional<Code> run(PreorderFold& fold, const T* labels, Step step) const {
    Code code = empty_;
    const Code* const cells = cells_.data();
    const auto join = [&](Code left, Code right, Label key) {
      const Code joined = cells[(left >> 16) + (right & (accepting - 1))];
      step(key, joined);
      return joined;
    };
    return fold(labels, code, join) ? std::optional(code) : std::nullopt;
  }

 private:
  std::vector<Code> cells_;
  Code empty_;
};

/// Tests many trees or terms for membership in one set. It starts with the set's own test, which
/// needs no automaton. It builds the automaton once the tests so far have cost about as much as
/// that does. Several threads may use one Tester.
class Tester {
 public:
  explicit Tester(SharedSet set) : set_(std::move(set)) {}

  const Space& space() const { return set_->space(); }
  unsigned arity() const { return set_->arity(); }

  /// Tests the tree with this preorder. O(keys). Throws std::invalid_argument, with the cause, if
  /// the labels are no preorder.
  bool contains(std::span<const Label> labels) const;

  /// Tests the term whose symbols have these numbers. They may be followed by padding.
  bool contains_term(std::span<const std::uint8_t> numbers) const;

  /// Tests `count` preorders or terms, and writes each result to `members`. They are the rows of an
  /// array, each of `length` unsigned integers of `width` = 1, 2, 4 or 8 bytes. The message of an
  /// error names the row.
  void mask(const void* rows, std::size_t count, std::size_t length, unsigned width,
            bool* members) const;

 private:
  struct Tables;
  const Tables* tables_for(double entries) const;
  template <class T>
  bool is_member(const Tables* tables, PreorderFold* fold, const T* row, std::size_t length) const;

  SharedSet set_;
  mutable std::atomic<const Tables*> ready_ = nullptr;
  mutable std::mutex mutex_;  // never held while building
  mutable std::shared_ptr<const Tables> tables_;
  mutable double testing_work_ = 0;  // spent so far on tests without tables
  mutable double tried_work_ = 0;    // allowed to the last attempt to build them
};

}  // namespace treeavoid
