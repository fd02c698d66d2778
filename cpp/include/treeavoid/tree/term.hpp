// Terms: trees whose vertices carry symbols.
//
// A term is stored as the numbers of its symbols, in preorder. Its size is the sum of their
// weights. A listing gives all terms of one size the same length: such a *row* is the term,
// followed by as much *padding* as it needs.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

/// A *variadic* symbol takes any number of arguments. They hang below it as one list, so its arity
/// here is 1. A list is the constant `end`, or a `link` of an argument and the rest of the list.
/// So f(a, b) is held as f(link(a, link(b, end))). Each variadic symbol has a link of its own.
/// Links and the end are *hidden*: users never name them, and no pattern sits at them.
///
/// A lattice path is a term too. A step that rises by r has r + 1 arguments, and a subterm is a
/// piece of the path that ends where it first gets below its start. So the preorder of the term is
/// the path itself, and then one hidden end for each level down to -1. That is a single
/// `end_at_0`, or for paths that may end at any height one or more of `end_anywhere`.
enum class Role : std::uint8_t { plain, variadic, link, end, end_at_0, end_anywhere };

struct Symbol {
  std::string name;
  unsigned arity = 0;
  std::uint32_t weight = 0;
  Role role = Role::plain;
  std::uint8_t link = 0;  // of a variadic symbol: the number of its link

  bool is_hidden() const { return role >= Role::link; }
  auto operator<=>(const Symbol&) const = default;
};

using Signature = std::vector<Symbol>;

/// A term, as the numbers of its symbols in preorder. A pattern may also hold the marks below.
using Symbols = std::vector<std::uint8_t>;
constexpr std::size_t max_symbols = 250;

/// `...` stands before a list, and lets any number of arguments be passed over first.
constexpr std::uint8_t run_mark = 253;
/// `_` matches any subterm.
constexpr std::uint8_t blank_mark = 254;
/// `..` stands before a subpattern, which may then sit anywhere within its argument.
constexpr std::uint8_t below_mark = 255;

/// Adds the end and the links after the given symbols, if one of those is variadic.
Signature with_hidden_symbols(Signature given);

/// Whether the terms of the signature are lattice paths. If so, its last symbol is their end.
inline bool has_paths(const Signature& signature) {
  return !signature.empty() && signature.back().role >= Role::end_at_0;
}

/// The number of symbols that are not hidden. The same number stands for the hidden end, if there
/// is one, and for the padding of a row.
std::uint8_t visible_symbols(const Signature& signature);

/// Copies the term of a row into `term`. It drops the padding, and adds the hidden ends with which
/// the term closes if the row lacks them. Nothing is checked: a row that holds no term gives
/// numbers that check_term() refuses.
void term_in_row(std::span<const std::uint8_t> row, const Signature& signature, Symbols& term);

/// Throws std::invalid_argument, with the cause, if the signature has no term, or if it has too
/// many symbols, or an arity or a weight that is too large.
void check_symbols(const Signature& signature);

/// Does what check_symbols() does, and also throws unless the signature is finite.
void check_signature(const Signature& signature);

/// Whether the signature has finitely many terms of each size. If it has not, a class of its terms
/// still may.
bool is_finite(const Signature& signature);

/// These two convert between a term, or a pattern of terms, and the Shape that holds it. That Shape
/// has the arity 0, and its nodes are the numbers of the symbols.
Shape shape_of(std::span<const std::uint8_t> term);
inline std::span<const std::uint8_t> numbers_of(const Shape& shape) {
  return {reinterpret_cast<const std::uint8_t*>(shape.nodes.data()), shape.nodes.size()};
}

/// Throws std::invalid_argument unless the numbers form one term, or one pattern.
void check_term(std::span<const std::uint8_t> term, const Signature& signature, bool pattern);

/// Upper bounds for the terms of at most this size: on their number of symbols, and on the number
/// of steps that an Automaton takes to read one. The signature must be finite.
std::uint64_t term_width(const Signature& signature, std::uint64_t size);
std::uint64_t most_steps(const Signature& signature, std::uint64_t size);

/// For each number of a term or a pattern, the index just past its subterm. The input may hold
/// several terms, one after the other. O(n). Throws std::out_of_range for any other input.
std::vector<std::uint32_t> subterm_ends(std::span<const std::uint8_t> term,
                                        const Signature& signature);

/// The binary tree that encodes a term or a pattern (see automaton/terms.hpp). If `roots` is given,
/// it gets for each symbol and blank the index of the node that stands for it.
Shape code_of(std::span<const std::uint8_t> term, const Signature& signature, bool pattern,
              std::vector<std::size_t>* roots = nullptr);

}  // namespace treeavoid
