// Reading and writing terms, as f(g(x), y) and as (f (g x) y); and plane trees, as (()()).
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "treeavoid/tree/term.hpp"

namespace treeavoid {

/// Reads a term in any of those forms. Throws NotationError with the place and the cause.
/// O(length).
Symbols read_term(std::string_view text, const Signature& signature);

/// Reads any number of patterns, joined by ';'. A blank is `_`, or a variable that is used once. A
/// run of arguments is `...`.
std::vector<Symbols> read_term_patterns(std::string_view text, const Signature& signature);

/// Reads the same patterns as Shapes, which is how a TreeClass takes them.
std::vector<Shape> read_patterns(std::string_view text, const Signature& signature);

/// Reads and writes many terms of one signature, in the form f(g(x), y), at a few nanoseconds a
/// symbol. With a variadic symbol it is no quicker than the functions here. The signature must
/// outlive it.
class PlainTerms {
 public:
  explicit PlainTerms(const Signature& signature);

  /// Returns false if the text has another form or a fault; read_term() then tells which.
  bool read(std::string_view text, Symbols& term) const;

  /// Returns the text of the term, which lies in `buffer`.
  std::string_view write(std::span<const std::uint8_t> term, std::string& buffer) const;

 private:
  const Signature& signature_;
  std::vector<std::string> openings_;  // each name, with '(' if it has arguments, and 8 spare bytes
  std::size_t longest_ = 0;
  static constexpr std::uint8_t no_symbol = 255;
  // The symbols whose names start with one byte form a linked list: first_[byte], next_[that], ...
  std::array<std::uint8_t, 256> first_;
  std::vector<std::uint8_t> next_;
};

/// Appends a term or a pattern. It stops where the term ends, so a row may be padded.
void write_term(std::span<const std::uint8_t> term, const Signature& signature, bool as_sexpr,
                std::string& out);

/// Whether the terms are plane trees, which they are if the only visible symbol is variadic.
bool has_plane_trees(const Signature& signature);

/// Appends a plane tree, with a pair of parentheses for each node. Throws std::invalid_argument if
/// the terms are no plane trees, or if this is a pattern with a blank, `..` or `...`.
void write_plane_tree(std::span<const std::uint8_t> term, const Signature& signature,
                      std::string& out);

}  // namespace treeavoid
