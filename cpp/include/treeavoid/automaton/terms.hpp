// The codes of terms. Nothing new should use them: they serve stored folds and certificates, the
// trees that a seed gives, and programs that were written against them.
//
// The *code* of f(a, b, ...) is the binary tree with the tag of f on its left, and on its right a
// right path whose left subtrees are the codes of a, b, ... The tag of symbol i is a right path of
// i + 1 vertices. A pattern of terms has a binary pattern for its code.
#pragma once

#include <functional>
#include <optional>

#include "treeavoid/automaton/regular_set.hpp"

namespace treeavoid {

/// The codes of all terms, or of those with at most `height` symbols with arguments on any path.
SharedSet term_codes(Signature signature, std::optional<std::uint64_t> height = {});

/// From an automaton of terms to the minimal one of their codes, which carries the signature.
/// It is far larger if the signature has many symbols.
Automaton encoded(const Automaton& terms);

/// The way back, to the minimal automaton of the terms, and to a pattern of terms.
Automaton decoded(const Automaton& codes, const Signature& signature);
Symbols decoded(const Shape& code, const Signature& signature);

/// The minimal automaton of the codes. It calls `vertex` about states^arity times for each symbol.
Automaton term_fold_automaton(const TermFold& fold, const Signature& signature);

/// The steps of an automaton of codes, as a term takes them. A *list* is the last arguments of a
/// symbol; the lists of each length have states of their own, and the empty list has state 0.
struct TermSteps {
  /// The automaton must have its signature.
  explicit TermSteps(const Automaton& automaton);

  /// A term's size is `offset` and the sum of these. Only constants have 0, which the signature's
  /// own weights do not promise.
  std::vector<std::uint32_t> weights;
  std::uint32_t offset = 0;
  std::vector<unsigned> arities;

  std::vector<std::uint8_t> accepting;  // by the state of a term
  std::vector<std::size_t> lists;       // by length: the number of states
  /// By length: the state of a term before such a list, at term * lists[length] + list.
  std::vector<std::vector<State>> prepended;
  /// By symbol and the list of its arguments: the term's state, and the patterns that sit there.
  std::vector<std::vector<State>> applied;
  std::vector<std::vector<std::uint64_t>> marks;

  std::size_t terms() const { return accepting.size(); }
};

}  // namespace treeavoid
