// Terms: trees whose vertices carry symbols.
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

/// The numbers of the symbols in preorder. A pattern also has the three marks below.
using Symbols = std::vector<std::uint8_t>;
constexpr std::size_t max_symbols = 250;
constexpr std::uint8_t run_mark = 253;  // before a list: any arguments may be passed over first
constexpr std::uint8_t blank_mark = 254;
constexpr std::uint8_t below_mark =
    255;  // before a subpattern: it may sit anywhere in its argument

/// Adds the end and the links after the given symbols, if one of those is variadic.
Signature with_hidden_symbols(Signature given);

/// Whether its terms are paths. The end of those is the last symbol.
inline bool has_paths(const Signature& signature) {
  return !signature.empty() && signature.back().role >= Role::end_at_0;
}

/// The number of symbols that are not hidden. It is also the number of the end, if there is one,
/// and the padding of a row.
std::uint8_t visible_symbols(const Signature& signature);

/// The term in a row. The row may go on with padding, or may lack the ends with which the term
/// closes. If it holds no term, neither does the result.
void term_in_row(std::span<const std::uint8_t> row, const Signature& signature, Symbols& term);

/// Throws std::invalid_argument, with the cause, unless the signature has terms.
void check_symbols(const Signature& signature);

/// The same, and it must have finitely many of each size.
void check_signature(const Signature& signature);

/// Whether it has finitely many terms of each size. If not, a class of them still may.
bool is_finite(const Signature& signature);

/// A term, or a pattern of terms, as a Shape: its arity is 0, and its nodes are its numbers.
Shape shape_of(std::span<const std::uint8_t> term);
inline std::span<const std::uint8_t> numbers_of(const Shape& shape) {
  return {reinterpret_cast<const std::uint8_t*>(shape.nodes.data()), shape.nodes.size()};
}

/// Throws std::invalid_argument unless the numbers form one term, or one pattern.
void check_term(std::span<const std::uint8_t> term, const Signature& signature, bool pattern);

/// No term of at most this size has more symbols, or takes more steps of an Automaton. The
/// signature must be finite.
std::uint64_t term_width(const Signature& signature, std::uint64_t size);
std::uint64_t most_steps(const Signature& signature, std::uint64_t size);

/// For each number of a term or a pattern, the index just past its subterm. Several may follow each
/// other. O(n). Throws std::out_of_range for other numbers.
std::vector<std::uint32_t> subterm_ends(std::span<const std::uint8_t> term,
                                        const Signature& signature);

/// The code of a term or a pattern; see automaton/terms.hpp. `roots` gets the node of each of its
/// symbols and blanks.
Shape code_of(std::span<const std::uint8_t> term, const Signature& signature, bool pattern,
              std::vector<std::size_t>* roots = nullptr);

}  // namespace treeavoid
