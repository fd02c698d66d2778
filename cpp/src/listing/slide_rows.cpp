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

/// Entry 32 * from + to is the shuffle that moves one of 32 bytes from the place `from` to the
/// place `to`. Each of its bytes gives a source within a half of the row, and has its top bit set
/// if that is the other half. The first tree of a walk has from = to, which may be 32.
alignas(32) constexpr auto byte_moves = [] {
  std::array<std::array<Byte, 32>, 33 * 32 + 1> all{};
  for (unsigned move = 0; move < all.size(); ++move) {
    const unsigned from = move < 32 * 32 ? move / 32 : 0, to = move % 32;
    for (unsigned i = 0; i < 32; ++i) {
      // The bytes between the two places close the gap that the moved one leaves.
      unsigned source = i;
      if (from <= i && i < to) source = i + 1;
      if (to < i && i <= from) source = i - 1;
      if (i == to) source = from;
      const bool is_in_other_half = source / 16 != i / 16;
      all[move][i] = static_cast<Byte>(source % 16 | unsigned{is_in_other_half} << 7);
    }
  }
  return all;
}();

/// RowOf16 and RowOf32 hold a row of at most so many labels in registers.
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
    for (std::size_t i = 0; i < vectors; ++i) {
      row.vectors[i] = simd::load<simd::Bytes>(bytes + simd::width * i);
    }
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

/// Finds the shuffles of a group of recorded moves at once, as offsets in bytes into byte_moves.
class ShufflePlaces {
 public:
  using Places = std::array<std::uint32_t, SlideWalk::moves_in_group>;

  TREEAVOID_VECTOR explicit ShufflePlaces(const Label* names) {
    Byte bytes[SlideWalk::recorded_names];
    for (std::size_t i = 0; i < sizeof bytes; ++i) bytes[i] = static_cast<Byte>(names[i]);
    low_names_ = simd::load_parts(bytes, 0);
    high_names_ = simd::load_parts(bytes + 16, 0);
  }

  TREEAVOID_VECTOR void find(const SlideWalk::Move* moves, Places& places) const {
    using namespace simd;
    static_assert(sizeof *moves == sizeof places[0]);
    for (std::size_t i = 0; i < places.size(); i += width / sizeof *moves) {
      // Each move is one 32-bit word. From its low end it has the vertex, the anchor, the old
      // anchor, and tops_above. Two look-ups among 16 names each turn its names into labels.
      const auto fields = load<Bytes>(moves + i);
      const Bytes if_low = fields | Bytes(SignedBytes(fields) > 15);  // larger names look up 0
      const auto labels = Unsigned(looked_up_by_parts(low_names_, if_low) |
                                   looked_up_by_parts(high_names_, fields - 16));
      const Unsigned tops_above = Unsigned(fields) >> 24;
      const Unsigned to = (labels >> 8 & 0xff) + tops_above;
      const Unsigned from = (labels >> 16 & 0xff) + tops_above;
      store(&places[i], (32 * from + to) * unsigned{sizeof byte_moves[0]});
    }
  }

 private:
  simd::Bytes low_names_, high_names_;  // the labels of the names 0..15, and of 16..31
};

/// The visit() and play() of SlideWalk::run() for at most 32 labels. A slide is one shuffle.
template <class Row>
struct ShortRows {
  Row row;
  Byte* out;
  const Label* anchors;
  std::size_t n, tail;
  std::uint64_t tops;  // bit j says whether vertex j is at the top

  TREEAVOID_VECTOR void write(const Byte* shuffle) {
    row.move(shuffle);
    row.save(out);
    out += n;
  }

  TREEAVOID_VECTOR void operator()(Label j, std::uint64_t from, std::uint64_t to) {
    const std::uint64_t larger_tops = tops >> 1 >> j;
    const auto tops_above = static_cast<std::uint64_t>(std::popcount(larger_tops));
    // If either anchor is 0, j comes to the top or leaves it. The product tests both at once.
    const bool touches_top = from * to == 0;
    tops ^= std::uint64_t{touches_top} << j;
    // The label moves from the place from + tops_above to the place to + tops_above.
    write(byte_moves[32 * from + to + (32 + 1) * tops_above].data());
    __builtin_prefetch(out + 1024, 1);
  }

  /// Plays a tape. A recorded move does not depend on the one before it, so the shuffles of a whole
  /// group are found at once.
  TREEAVOID_VECTOR void operator()(std::span<const SlideWalk::Move> moves, const Label* names) {
    const ShufflePlaces finder(names);
    Byte* const end = out + n * moves.size();
    ShufflePlaces::Places places;
    for (std::size_t first = 0; first < moves.size(); first += places.size()) {
      finder.find(&moves[first], places);
      for (std::size_t ahead = 0; ahead < sizeof row * places.size(); ahead += 64) {
        __builtin_prefetch(out + 1024 + ahead, 1);
      }
      // This keeps `places` in memory, since loads are cheaper than taking a vector apart.
      asm("" : "+m"(places));
#pragma GCC unroll 8
      for (const std::uint32_t place : places) {
        write(reinterpret_cast<const Byte*>(&byte_moves) + place);
      }
    }
    out = end;  // the rows of the idle moves are overwritten
    // Only the tail has moved, so its bits are read anew from the anchors.
    const std::uint64_t before_tail = (std::uint64_t{2} << (n - tail)) - 1;
    tops &= before_tail;
    for (std::size_t j = n - tail + 1; j <= n; ++j) tops |= std::uint64_t{anchors[j - 1] == 0} << j;
  }
};

/// Zeros, and then as many bytes with the top bit set. Read from the right offset, it gives a mask
/// of the places from any cut on.
constexpr auto signs_from_cut = [] {
  std::array<Byte, 2 * (small_keys + 1)> all{};
  for (std::size_t i = small_keys + 1; i < all.size(); ++i) all[i] = 0xff;
  return all;
}();

/// The visit() of SlideWalk::run() for more than 32 labels. It keeps the row without n, which makes
/// most of the moves, and inserts n as it writes.
struct LongRows {
  Byte* rest;
  Byte* out;
  const Label* anchors;
  Label n;

  TREEAVOID_VECTOR void operator()(Label j, Label from, Label to) {
    if (j != n && j != 0) {
      const auto tops_above = std::count(anchors + j, anchors + n - 1, 0);
      Byte* const start = rest + tops_above;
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
  ShortRows<Row> rows{Row(row),         out, walk.anchors().data(), walk.anchors().size(),
                      walk.full_tail(), tops};
  const std::size_t count = walk.run(most, rows, rows);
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
