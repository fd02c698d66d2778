// Text to and from preorders, for many small trees. notation.hpp has the plain versions.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "treeavoid/notation/notation.hpp"

namespace treeavoid {

struct LineStyle {
  Notation notation = Notation::preorder;
  bool final_blank = false;  // in preorder: a blank after the last label too
};

/// Writes a line for each of many small trees of one size. A preorder has blanks between its
/// labels.
class LineWriter {
 public:
  /// write() may read so many bytes past the last row, so the caller must provide them.
  static constexpr std::size_t slack = 32;

  /// Whether a LineWriter can write such trees in this notation.
  static bool serves(std::size_t keys, unsigned arity, Notation notation);
  LineWriter(std::size_t keys, unsigned arity, LineStyle style);

  /// The number of bytes that write() may touch for so many lines.
  std::size_t room(std::size_t lines) const { return lines * longest_ + 320; }

  /// Writes `count` trees, whose preorders follow each other in `rows` with a byte for each label.
  /// Returns the end of the text.
  char* write(const std::uint8_t* rows, std::size_t count, char* out) const;

 private:
  std::size_t keys_;
  unsigned arity_;
  LineStyle style_;
  std::size_t longest_;
};

/// Gives the text of write_tree(from_preorder(labels, arity), notation), but faster. The labels
/// must be a preorder. The result lies in `buffer`, which only grows.
std::string_view write_preorder(std::span<const Label> labels, unsigned arity, Notation notation,
                                std::string& buffer);

/// Puts preorder(read_tree(text, arity)) into `labels`, and returns the tree's arity.
unsigned read_preorder(std::string_view text, unsigned arity, std::vector<Label>& labels);

}  // namespace treeavoid
