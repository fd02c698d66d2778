// The rows of small trees in a LexGraph, which hold their labels in preorder.
//
// The next subtree always has the least of the labels that are left. So a choice brings one of
// those to the front, and the end of a row is a permutation of the labels that are left. A block
// holds such permutations of the last 16, 32, 48 or 64 places of the row, which are its *window*.
#pragma once

#include <numeric>

#include "lex_graph.hpp"
#include "support/simd.hpp"

namespace treeavoid {

/// The arguments of permute(). It writes `count` copies of the row to `out`, one every `stride`
/// bytes. In each copy, the `width` bytes from `start` on are permuted by the next of the `orders`.
struct Permuting {
  const Byte* row;
  std::size_t start, width, stride;
  const Byte* orders;
  std::size_t count;
  Byte* out;
};

inline void permute_plainly(Permuting p) {
  for (; p.count > 0; --p.count, p.orders += p.width, p.out += p.stride) {
    for (std::size_t i = 0; i < p.start; i += 16) std::memcpy(p.out + i, p.row + i, 16);
    for (std::size_t i = 0; i < p.width; ++i) p.out[p.start + i] = p.row[p.start + p.orders[i]];
  }
}

/// The window has `Parts` parts of 16 bytes. The row before it has `Before` such parts, or any
/// number if `Before` is -1.
template <int Parts, int Before = -1>
TREEAVOID_VECTOR void permute_by_shuffles(Permuting p) {
  using namespace simd;
  Bytes16 window[4];
  for (int k = 0; k < Parts; ++k) window[k] = load<Bytes16>(p.row + p.start + 16 * k);
  const std::size_t before = Before < 0 ? p.start : 16 * static_cast<std::size_t>(Before);
  for (; p.count > 0; --p.count, p.orders += 16 * Parts, p.out += p.stride) {
    __builtin_prefetch(p.out + 2048, 1);
    for (std::size_t i = 0; i < before; i += 16) store(p.out + i, load<Bytes16>(p.row + i));
    for (int i = 0; i < Parts; ++i) {
      const auto order = load<Bytes16>(p.orders + 16 * i);
      const Bytes16 within_part = Parts > 1 ? order & 15 : order;
      Bytes16 taken = looked_up(window[0], within_part);
      for (int k = 1; k < Parts; ++k) {
        const auto from_here = SignedBytes16(order) > static_cast<std::int8_t>(16 * k - 1);
        taken = from_here ? looked_up(window[k], within_part) : taken;
      }
      store(p.out + p.start + 16 * i, taken);
    }
  }
}

inline void permute(const Permuting& p, bool vectors) {
  if (!vectors) return permute_plainly(p);
  if (p.width == 16 && p.start == 0) return permute_by_shuffles<1, 0>(p);
  if (p.width == 16 && p.start <= 16) return permute_by_shuffles<1, 1>(p);
  if (p.width == 16) return permute_by_shuffles<1>(p);
  if (p.width == 32) return permute_by_shuffles<2>(p);
  if (p.width == 48) return permute_by_shuffles<3>(p);
  permute_by_shuffles<4>(p);
}

/// Brings the label at that distance to the front, and keeps the others in order.
inline void bring_forward(Byte* labels, std::size_t distance) {
  if (distance == 0) return;
  const Byte label = labels[distance];
  std::memmove(labels + 1, labels, distance);
  labels[0] = label;
}

/// Undoes bring_forward().
inline void put_back(Byte* labels, std::size_t distance) {
  const Byte label = labels[0];
  std::memmove(labels, labels + 1, distance);
  labels[distance] = label;
}

/// The `Rows` of a LexGraph of trees. The members are described there.
class LabelRows {
 public:
  static constexpr bool writes_at_row_holes = true, has_plain_walk = true;
  static constexpr std::size_t longest_end = 64, largest_block = 8192;  // labels, and bytes

  explicit LabelRows(std::size_t keys) : keys_(keys), vectors_(uses_vectors()) { clear(); }

  static std::size_t bytes_of_end(std::size_t length) {
    return std::max<std::size_t>((length + 15) / 16 * 16, 16);
  }
  static void write_empty_end(Byte* out) { std::iota(out, out + 16, Byte{0}); }

  std::size_t width() const { return keys_; }
  std::span<const Byte> labels() const { return {row_, keys_}; }

  void clear() {
    std::iota(row_, row_ + keys_, Byte{1});
    chosen_ = 0;
  }
  void add(Choice choice) { bring_forward(row_ + chosen_++, choice.first); }
  void remove(Choice choice) { put_back(row_ + --chosen_, choice.first); }
  void replace(Choice old, Choice later) {
    Byte* const labels = row_ + chosen_ - 1;
    for (Label i = old.first + 1; i <= later.first; ++i) std::swap(labels[0], labels[i]);
  }

  /// Writes the row so far with each of the ends.
  void play(Ends ends, Byte* out) const {
    permute(
        {row_, window(ends.length), bytes_of_end(ends.length), keys_, ends.bytes, ends.count, out},
        vectors_);
  }

  /// Writes the ends with the choice before each, as ends of this length.
  void lengthen(Ends ends, const Choice* choice, std::size_t length, Byte* out) const {
    Byte order[longest_end];
    std::iota(order, order + longest_end, Byte{0});
    bring_forward(order + (keys_ - length - window(length)), choice->first);
    permute({order, window(ends.length) - window(length), bytes_of_end(ends.length),
             bytes_of_end(length), ends.bytes, ends.count, out},
            vectors_);
  }

 private:
  /// Returns where the window of an end of this length starts in the row.
  std::size_t window(std::size_t length) const {
    return keys_ - std::min(keys_, bytes_of_end(length));
  }

  std::size_t keys_, chosen_ = 0;
  bool vectors_;
  Byte row_[small_keys + 1 + overrun] = {};  // the labels of the path, then the others in order
};

}  // namespace treeavoid
