// Terms encoded as binary trees. Nothing new should use this encoding. It serves stored folds and
// certificates, the terms that a seed gives, and programs that were written against it.
//
// The *code* of f(a, b, ...) is the binary tree with the tag of f on its left, and on its right a
// right path whose left subtrees are the codes of a, b, ... The *tag* of symbol i is a right path
// of i + 1 vertices. The code of a pattern of terms is a binary pattern.
#pragma once

#include <functional>
#include <optional>

#include "treeavoid/automaton/regular_set.hpp"

namespace treeavoid {

/// The codes of all terms, or of those with at most `height` symbols with arguments on any path.
SharedSet term_codes(Signature signature, std::optional<std::uint64_t> height = {});

/// Turns an automaton of terms into the minimal automaton of their codes, which carries the
/// signature. The result is far larger if the signature has many symbols.
Automaton encoded(const Automaton& terms);

/// These turn an automaton of codes into the minimal automaton of the terms, and the code of a
/// pattern into the pattern.
Automaton decoded(const Automaton& codes, const Signature& signature);
Symbols decoded(const Shape& code, const Signature& signature);

/// The minimal automaton of the codes of the terms that a fold accepts. It calls the fold's
/// `vertex` about states^arity times for each symbol.
Automaton term_fold_automaton(const TermFold& fold, const Signature& signature);

/// The steps of an automaton of codes, as a term takes them. A *list* is the last arguments of a
/// symbol; the lists of each length have states of their own, and the empty list has state 0.
struct TermSteps {
  /// The automaton must have its signature.
  explicit TermSteps(const Automaton& automaton);

  /// The size of a term is `offset` plus the sum of these weights over its symbols. They differ
  /// from the signature's own where that is needed so that only constants have the weight 0.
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
