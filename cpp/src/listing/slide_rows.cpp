#include "slide_rows.hpp"

#include <array>
#include <bit>

#include "support/simd.hpp"

namespace treeavoid {

ShuffledRows::ShuffledRows(const SlideWalk& walk) {
  const auto anchors = walk.anchors();
  const std::size_t n = anchors.size();
  Byte* end = row();
  for (const Label label : walk.preorder()) {
    if (n <= 32 || label != n) *end++ = static_cast<Byte>(label);
  }
  for (Label j = 1; n <= 32 && j <= n; ++j) tops_ |= std::uint64_t{anchors[j - 1] == 0} << j;
}

namespace {

/// [32 from + to]: the shuffle that moves one of 32 bytes. An entry's top bit says that the byte
/// comes from the other half. The first tree of a walk has from = to, which may be 32.
alignas(32) constexpr auto byte_moves = [] {
  std::array<std::array<Byte, 32>, 33 * 32 + 1> all{};
  for (unsigned move = 0; move < all.size(); ++move) {
    const unsigned from = move < 32 * 32 ? move / 32 : 0, to = move % 32;
    for (unsigned i = 0; i < 32; ++i) {
      const unsigned source = i == to ? from : i + (from <= i && i < to) - (to < i && i <= from);
      all[move][i] = static_cast<Byte>(source % 16 | unsigned{source / 16 != i / 16} << 7);
    }
  }
  return all;
}();

struct RowOf16 {
  simd::Bytes16 row;

  TREEAVOID_VECTOR explicit RowOf16(const Byte* bytes) : row(simd::load<simd::Bytes16>(bytes)) {}
  TREEAVOID_VECTOR void move(const Byte* shuffle) {
    row = simd::looked_up(row, simd::load<simd::Bytes16>(shuffle));
  }
  TREEAVOID_VECTOR void save(Byte* out) const { simd::store(out, row); }
};

struct RowOf32 {
  static constexpr std::size_t vectors = 32 / simd::width;
  simd::Bytes32 row;

  TREEAVOID_VECTOR explicit RowOf32(const Byte* bytes) {
    for (std::size_t i = 0; i < vectors; ++i)
      row.vectors[i] = simd::load<simd::Bytes>(bytes + simd::width * i);
  }
  TREEAVOID_VECTOR void move(const Byte* shuffle) {
    using namespace simd;
    const Bytes32 exchanged = with_halves_exchanged(row);
    for (std::size_t i = 0; i < vectors; ++i) {
      const auto order = load<Bytes>(shuffle + width * i);
      row.vectors[i] = looked_up_by_parts(row.vectors[i], order) |
                       looked_up_by_parts(exchanged.vectors[i], order ^ 0x80);
    }
  }
  TREEAVOID_VECTOR void save(Byte* out) const {
    for (std::size_t i = 0; i < vectors; ++i) simd::store(out + simd::width * i, row.vectors[i]);
  }
};

/// Moves the vertex within the row, by one shuffle.
template <class Row>
struct ShortRows {
  Row row;
  Byte* out;
  std::size_t n;
  std::uint64_t tops;

  TREEAVOID_VECTOR void operator()(Label j, std::uint64_t from, std::uint64_t to) {
    const auto above = static_cast<std::uint64_t>(std::popcount(tops >> 1 >> j));
    tops ^= (from * to - 1) >> 63 << j;  // it comes to the top or leaves it if either anchor is 0
    row.move(byte_moves[32 * from + to + 33 * above].data());
    row.save(out);
    out += n;
    __builtin_prefetch(out + 1024, 1);
  }
};

/// Its second half has the top bits set. A window of it marks the places from a cut on.
constexpr auto signs_from_cut = [] {
  std::array<Byte, 2 * (small_keys + 1)> all{};
  for (std::size_t i = small_keys + 1; i < all.size(); ++i) all[i] = 0xff;
  return all;
}();

/// Keeps the row without n, which makes most of the moves, and puts n in as it writes.
struct LongRows {
  Byte* rest;
  Byte* out;
  const Label* anchors;
  Label n;

  TREEAVOID_VECTOR void operator()(Label j, Label from, Label to) {
    if (j != n && j != 0) {
      Byte* const start = rest + std::count(anchors + j, anchors + n - 1, 0);
      if (to < from) std::memmove(start + to + 1, start + to, from - to);
      if (from < to) std::memmove(start + from, start + from + 1, to - from);
      start[to] = static_cast<Byte>(j);
    }
    const Label cut = anchors[n - 1];
    for (std::size_t i = 0; i < n; i += simd::width) {
      using simd::Bytes, simd::load;
      const auto is_after = load<simd::SignedBytes>(&signs_from_cut[small_keys + 1 + i - cut]) < 0;
      simd::store(out + i, is_after ? load<Bytes>(rest + i - 1) : load<Bytes>(rest + i));
    }
    out[cut] = static_cast<Byte>(n);
    out += n;
    __builtin_prefetch(out + 1024, 1);
  }
};

template <class Row>
TREEAVOID_VECTOR __attribute__((flatten)) std::size_t fill_short(SlideWalk& walk, std::size_t most,
                                                                 Byte* row, std::uint64_t& tops,
                                                                 Byte* out) {
  ShortRows<Row> rows{Row(row), out, walk.anchors().size(), tops};
  const std::size_t count = walk.run(most, rows);
  rows.row.save(row);
  tops = rows.tops;
  return count;
}

TREEAVOID_VECTOR __attribute__((flatten)) std::size_t fill_long(SlideWalk& walk, std::size_t most,
                                                                Byte* rest, Byte* out) {
  const auto anchors = walk.anchors();
  return walk.run(most, LongRows{rest, out, anchors.data(), static_cast<Label>(anchors.size())});
}

}  // namespace

std::size_t ShuffledRows::fill(SlideWalk& walk, std::size_t most, Byte* out) {
  const std::size_t n = walk.anchors().size();
  if (n <= 16) return fill_short<RowOf16>(walk, most, row(), tops_, out);
  if (n <= 32) return fill_short<RowOf32>(walk, most, row(), tops_, out);
  return fill_long(walk, most, row(), out);
}

}  // namespace treeavoid
