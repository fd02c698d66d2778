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

/// An automaton packed so that a join is one look-up. A *code* holds a state's row and column in
/// the table, whether it accepts, and whether the step to it had a mark.
class PackedAutomaton {
 public:
  using Code = PreorderFold::Value;
  static constexpr Code accepting = 1 << 14, marked = 1 << 15;

  static bool fits(const Automaton& automaton);
  explicit PackedAutomaton(const Automaton& automaton);

  /// The tree's code, or nothing if the labels are no preorder. It calls step(key, code) at each.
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

/// It starts with the set's own test, and builds the automaton once the trees that it has tested
/// have paid for that. Several threads may use one.
class Tester {
 public:
  explicit Tester(SharedSet set) : set_(std::move(set)) {}

  const Space& space() const { return set_->space(); }
  unsigned arity() const { return set_->arity(); }

  /// O(keys). Throws std::invalid_argument, with the cause, if the labels are no preorder.
  bool contains(std::span<const Label> labels) const;

  /// The same for the numbers of a term's symbols, which may be followed by padding.
  bool contains_term(std::span<const std::uint8_t> numbers) const;

  /// The same for `count` rows of either kind that follow each other, of `length` unsigned integers
  /// of `width` = 1, 2, 4 or 8 bytes. An error names the row.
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
  mutable double earned_ = 0, tried_ = 0;  // work
};

}  // namespace treeavoid
