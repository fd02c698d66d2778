// Reading and writing trees and patterns. docs/notations.md describes each notation.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

/// Text that is no tree or pattern. The message has the place and the cause.
struct NotationError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

enum class Notation { preorder, sage, brackets, parens, oeis, words, newick, dyck };

/// The notation with this name. Throws std::invalid_argument, listing the names, if there is none.
Notation notation_named(std::string_view name);

/// Whether the text, or the first line of a file, starts as Newick does and as no other notation.
/// With `patterns_too`, what can also be read as a pattern is not Newick.
bool starts_as_newick(std::string_view text, bool patterns_too = false);

/// Whether read_tree() reads the text as Newick, which it does if it starts so and has a ';'.
inline bool is_newick(std::string_view text, bool patterns_too = false) {
  return text.find(';') != std::string_view::npos && starts_as_newick(text, patterns_too);
}

/// Whether the text has a dash of any kind. In a pattern, a dash stands for an edge that may be a
/// child edge or a descendant edge.
bool has_dash(std::string_view text);

/// These read UTF-8 text in any notation, and throw NotationError if they cannot. With an arity of
/// 0, the text decides the arity. O(length).
Shape read_tree(std::string_view text, unsigned arity = 0);
Shape read_pattern(std::string_view text, unsigned arity = 0);

/// Reads any number of patterns, joined by ';'.
std::vector<Shape> read_patterns(std::string_view text, unsigned arity = 0);

/// Throws std::invalid_argument for the notation `dyck` above arity 2.
std::string write_tree(const Shape& tree, Notation notation);

/// Throws std::invalid_argument if the notation cannot show the pattern's true leaves, or is
/// `dyck`, or is Newick and the pattern is not unordered, exact and contiguous.
std::string write_pattern(const Shape& pattern, Notation notation);

}  // namespace treeavoid
