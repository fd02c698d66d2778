// Writes the rows of a SlideWalk without reading the whole tree.
//
// When a vertex j slides, the labels before it in the preorder are 1..anchor and the larger
// vertices that are at the top. So its old and new places in the row are known, and the slide just
// moves one label from one to the other.
#pragma once

#include "row_listing.hpp"

namespace treeavoid {

/// Keeps the row in vectors, and carries out a slide as a shuffle of its bytes. It is for small
/// trees, and needs uses_vectors().
class ShuffledRows {
 public:
  explicit ShuffledRows(const SlideWalk& walk);

  /// Runs the walk for at most `most` trees, writes their rows, and returns their number. Nothing
  /// else may have moved the walk since the last call.
  std::size_t fill(SlideWalk& walk, std::size_t most, Byte* out);

 private:
  Byte* row() { return bytes_ + 32; }

  alignas(32) Byte bytes_[32 + small_keys + 1] = {};  // past 32 labels, the row lacks n
  std::uint64_t tops_ = 0;                            // bit j: whether vertex j is at the top
};

/// The plain version, for any size and any spelling of the labels. It keeps the row of the tree on
/// 1..n-1, and inserts n as it writes, since n makes most of the slides.
class RowWriter {
 public:
  /// Bytes are copied in blocks of this length, and no label is longer.
  static constexpr std::size_t block = 16;

  /// put(out, label) writes a label, and returns its end.
  template <class Put>
  RowWriter(const SlideWalk& walk, Put put) : anchors_(walk.anchors()) {
    const auto n = static_cast<Label>(anchors_.size());
    char label[block] = {};
    bytes_to_.reserve(n + 1);
    bytes_to_.push_back(0);
    for (Label j = 1; j <= n; ++j) {
      bytes_to_.push_back(bytes_to_.back() + static_cast<std::size_t>(put(label, j) - label));
    }
    std::memcpy(last_, label, block);
    rest_.resize(length() + 2 * block);
    char* end = rest_.data();
    for (const Label j : walk.preorder()) {
      if (j != n) end = put(end, j);
    }
  }

  /// Returns the number of bytes in a row.
  std::size_t length() const { return bytes_to_.back(); }

  /// Follows a slide of j from one anchor to another.
  void slide(Label j, Label from, Label to) {
    const auto n = static_cast<Label>(anchors_.size());
    if (j == n || j == 0) return;
    char* start = rest_.data();
    for (Label k = j + 1; k < n; ++k) start += anchors_[k - 1] == 0 ? width(k) : 0;
    char *source = start + bytes_to_[from], *target = start + bytes_to_[to];
    const std::size_t size = width(j);
    char label[block];
    std::memcpy(label, source, block);
    if (target < source) {
      std::memmove(target + size, target, static_cast<std::size_t>(source - target));
    } else {
      std::memmove(source, source + size, static_cast<std::size_t>(target - source));
    }
    for (std::size_t i = 0; i < size; ++i) target[i] = label[i];
  }

  /// Writes the current row, and may write up to `block` bytes past it.
  void write(char* out) const {
    const std::size_t n = anchors_.size(), rest = bytes_to_[n - 1], size = length() - rest;
    const std::size_t cut = bytes_to_[anchors_[n - 1]];
    const char* source = rest_.data();
    std::size_t i = 0;
    do std::memcpy(out + i, source + i, block);
    while ((i += block) < cut);
    std::memcpy(out + cut, last_, block);
    i = cut;
    do std::memcpy(out + size + i, source + i, block);
    while ((i += block) < rest);
  }

 private:
  std::size_t width(Label j) const { return bytes_to_[j] - bytes_to_[j - 1]; }

  std::span<const Label> anchors_;
  std::vector<std::size_t> bytes_to_;  // the length of the labels 1..j
  std::vector<char> rest_;             // the row without n
  char last_[block];                   // the label n
};

}  // namespace treeavoid
