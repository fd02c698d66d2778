// Terms: trees whose vertices carry symbols, and the binary trees that stand for them.
//
// The *code* of f(a, b, ...) is the vertex with the tag of f on its left, and on its right a right
// path whose left subtrees are the codes of a, b, ... The tag of symbol i is a right path of i + 1
// vertices. A pattern of terms has a binary pattern for its code, so the containment DP and all
// that builds or combines automata serve terms as they are. Stored folds depend on this code.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

struct Symbol {
  std::string name;
  unsigned arity = 0;
  std::uint32_t weight = 0;
  auto operator<=>(const Symbol&) const = default;
};

using Signature = std::vector<Symbol>;

/// The numbers of the symbols in preorder. A pattern also has the two marks below.
using Symbols = std::vector<std::uint8_t>;
constexpr std::size_t max_symbols = 250;
constexpr std::uint8_t blank_mark = 254, below_mark = 255;  // the second precedes a subpattern

/// Throws std::invalid_argument, with the cause, unless there are terms, finitely many of a size.
void check_signature(const Signature& signature);

/// Throws std::invalid_argument unless the numbers form one term, or one pattern.
void check_term(std::span<const std::uint8_t> term, const Signature& signature, bool pattern);

/// No term of at most this size has more symbols.
std::uint64_t term_width(const Signature& signature, std::uint64_t size);

/// For each number of a term or a pattern, the index just past its subterm. Several may follow each
/// other. O(n). Throws std::out_of_range for other numbers.
std::vector<std::uint32_t> subterm_ends(std::span<const std::uint8_t> term,
                                        const Signature& signature);

/// The code of a term or a pattern. `roots` gets the node of each of its symbols and blanks.
Shape code_of(std::span<const std::uint8_t> term, const Signature& signature, bool pattern,
              std::vector<std::size_t>* roots = nullptr);

}  // namespace treeavoid
