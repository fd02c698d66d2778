#include <array>
#include <bit>
#include <cstring>

#include "spelling.hpp"
#include "support/simd.hpp"
#include "treeavoid/notation/preorders.hpp"
#include "treeavoid/tree/preorder.hpp"

namespace treeavoid {
namespace {

using Byte = std::uint8_t;

// Preorders

/// The digits of a label, and a blank.
struct Numeral {
  char text[4];
  std::uint32_t length;
};

constexpr auto numerals = [] {
  std::array<Numeral, small_keys + 1> all{};
  for (unsigned label = 0; label < all.size(); ++label) {
    Numeral& numeral = all[label];
    for (const unsigned unit : {100u, 10u, 1u}) {
      if (label >= unit) {
        numeral.text[numeral.length++] = static_cast<char>('0' + label / unit % 10);
      }
    }
    numeral.text[numeral.length++] = ' ';
  }
  return all;
}();

void write_labels(const Byte* rows, std::size_t count, std::size_t keys, std::size_t line,
                  char* out) {
  for (; count > 0; --count, out += line) {
    char* at = out;
    for (const Byte* end = rows + keys; rows != end; ++rows) {
      const Numeral numeral = numerals[*rows];
      std::memcpy(at, numeral.text, sizeof numeral.text);
      at += numeral.length;
    }
    out[line - 1] = '\n';
  }
}

/// By which of 8 labels have two digits: where each byte of their text comes from, among their
/// tens and units. A set top bit gives 0.
alignas(32) constexpr auto digit_places = [] {
  std::array<std::array<Byte, 32>, 256> all{};
  for (unsigned wide = 0; wide < all.size(); ++wide) {
    std::size_t at = 0;
    for (unsigned i = 0; i < 8; ++i) {
      if (wide >> i & 1) all[wide][at++] = static_cast<Byte>(2 * i);
      all[wide][at++] = static_cast<Byte>(2 * i + 1);
      all[wide][at++] = 0x80;
    }
  }
  return all;
}();

/// Writes 8 labels from the 16 bytes of their tens and units.
TREEAVOID_VECTOR inline char* put_eight(const Byte* digits, unsigned wide, char* out) {
  using namespace simd;
  const Bytes table = load_parts(digits, 0);
  for (std::size_t i = 0; i < 32; i += width) {
    // A digit is 0x10 + d. It becomes 0x30 + d, and the zeros between labels become blanks, 0x20.
    store(out + i, looked_up_by_parts(table, load<Bytes>(&digit_places[wide][i])) | 0x20);
  }
  return out + 16 + static_cast<unsigned>(std::popcount(wide));
}

/// Labels below 100, each with a blank, whatever rows they belong to.
TREEAVOID_VECTOR void put_labels(const Byte* labels, std::size_t count, char* out) {
  using namespace simd;
  for (const Byte* const end = labels + count; labels < end; labels += width) {
    const auto bytes = load<Bytes>(labels);
    const std::uint32_t wide = as_bits(SignedBytes(bytes) > 9);
    // Bytes cannot be multiplied, so they go by pairs. Below 100, x / 10 is (x / 2) * 52 / 256.
    const Shorts halves = Shorts(bytes) >> 1;
    const Shorts tens = ((halves & 0x7f) * 52 >> 8) | ((halves >> 8) * 52 & 0xff00);
    const Bytes units = Bytes(Shorts(bytes) - tens * 10) | 0x10;
    alignas(width) Byte low[width], high[width];
    store(low, zipped_low(Bytes(tens) | 0x10, units));
    store(high, zipped_high(Bytes(tens) | 0x10, units));
    __builtin_prefetch(out + 2048, 1);
    for (std::size_t i = 0; i < width; i += 16) {
      out = put_eight(low + i, wide >> i & 0xff, out);
      out = put_eight(high + i, wide >> (i + 8) & 0xff, out);
    }
  }
}

/// By which of 8 labels below 20 have two digits: the label that each byte of their text comes
/// from, and what is added to it. The tens and the blanks come from no label.
struct alignas(64) Stencil {
  std::array<Byte, 32> places, addends;
};

constexpr auto stencils = [] {
  std::array<Stencil, 256> all{};
  for (unsigned wide = 0; wide < all.size(); ++wide) {
    std::size_t at = 0;
    const auto put = [&](unsigned place, unsigned addend) {
      all[wide].places[at] = static_cast<Byte>(place);
      all[wide].addends[at++] = static_cast<Byte>(addend);
    };
    for (unsigned i = 0; i < 8; ++i) {
      const bool is_wide = wide >> i & 1;
      if (is_wide) put(0x80, '1');
      put(i, is_wide ? '0' - 10 : '0');
      put(0x80, ' ');
    }
  }
  return all;
}();

/// The same as put_labels() for labels below 20, which need no division.
TREEAVOID_VECTOR void put_small_labels(const Byte* labels, std::size_t count, char* out) {
  using namespace simd;
  for (const Byte* const end = labels + count; labels < end; labels += width) {
    const std::uint32_t are_wide = as_bits(load<SignedBytes>(labels) > 9);
    __builtin_prefetch(out + 2048, 1);
    for (std::size_t first = 0; first < width; first += 8) {
      const unsigned wide = are_wide >> first & 0xff;
      const auto eight = Bytes(Words{} + load<std::uint64_t>(labels + first));
      for (std::size_t i = 0; i < 32; i += width) {
        const Bytes digits = looked_up_by_parts(eight, load<Bytes>(&stencils[wide].places[i]));
        store(out + i, digits + load<Bytes>(&stencils[wide].addends[i]));
      }
      out += 16 + static_cast<unsigned>(std::popcount(wide));
    }
  }
}

TREEAVOID_VECTOR void write_labels_by_vectors(const Byte* rows, std::size_t count, std::size_t keys,
                                              std::size_t line, bool final_blank, char* out) {
  // With a final blank the line ends need bytes of their own, so the text starts further on.
  const char* text = out + (final_blank ? count + 32 : 0);
  (keys < 20 ? put_small_labels : put_labels)(rows, count * keys, out + (text - out));
  if (!final_blank) {
#pragma GCC unroll 4
    for (std::size_t row = 1; row <= count; ++row) out[row * line - 1] = '\n';
    return;
  }
  for (; count > 0; --count, out += line, text += line - 1) {
    for (std::size_t i = 0; i < line; i += 32) std::memcpy(out + i, text + i, 32);
    out[line - 1] = '\n';
  }
}

// Other notations are written leaf by leaf.

constexpr auto leaf_numbers = [] {
  std::array<Byte, small_keys + 1> all{};
  for (std::size_t leaf = 0; leaf < all.size(); ++leaf) all[leaf] = static_cast<Byte>(leaf);
  return all;
}();

/// For each leaf, the vertices whose first leaf it is, and those whose last. It reads a row as
/// PreorderFold does, but trusts it, and so takes half the time.
class Brackets {
 public:
  Brackets(std::size_t keys, unsigned arity) : keys_(keys), whole_(arity) {}

  void count(const Byte* row) {
    for (std::size_t leaf = 0; leaf <= keys_; leaf += 32) {
      std::memset(opens + leaf, 0, 32);
      std::memset(closes + leaf, 0, 32);
      std::memcpy(last_leaves_ + leaf, &leaf_numbers[leaf], 32);
    }
    if (whole_.have(1)) return add_vertices(row, [](Label) { return true; });
    add_vertices(row, [whole = whole_](Label keys) { return whole.have(keys); });
  }

  Byte opens[small_keys + 1], closes[small_keys + 1];

 private:
  template <class IsWhole>
  void add_vertices(const Byte* row, IsWhole is_whole) {
    std::size_t first = keys_;
    for (std::size_t i = keys_; i-- > 0;) {
      const std::size_t label = row[i], last = last_leaves_[label];
      first = std::min(first, label - 1);
      last_leaves_[first] = static_cast<Byte>(last);
      const Byte starts_vertex = is_whole(static_cast<Label>(last - first));
      opens[first] += starts_vertex;
      closes[last] += starts_vertex;
    }
  }

  std::size_t keys_;
  WholeTrees whole_;
  Byte last_leaves_[small_keys + 1];  // of the part that starts at a leaf
};

/// Some text, and then any number of one character. The usual numbers take one store.
class Run {
 public:
  constexpr Run(std::string_view start, char repeated) : start_(start.size()) {
    for (std::size_t i = 0; i < text_.size(); ++i) text_[i] = i < start_ ? start[i] : repeated;
  }

  char* write(char* out, std::size_t count) const {
    std::memcpy(out, text_.data(), text_.size());
    if (start_ + count > text_.size()) [[unlikely]] {
      std::memset(out + start_, text_.back(), count);
    }
    return out + start_ + count;
  }

 private:
  std::array<char, 16> text_{};
  std::size_t start_;
};

char* append(char* out, std::string_view text) {
  std::memcpy(out, text.data(), text.size());
  return out + text.size();
}

template <Notation Name>
char* write_nested(const Byte* rows, std::size_t count, std::size_t keys, unsigned arity,
                   char* out) {
  static constexpr Spelling spelling = spelling_of(Name);
  constexpr Run first("", spelling.open[0]), opening(spelling.between, spelling.open[0]);
  constexpr Run closing(spelling.blank, spelling.close.empty() ? ' ' : spelling.close[0]);
  Brackets brackets(keys, arity);
  for (; count > 0; --count, rows += keys) {
    brackets.count(rows);
    if (Name == Notation::oeis && keys > 0) {
      --brackets.opens[0];
      --brackets.closes[keys];
    }
    const auto closes = [&](std::size_t leaf) {
      return spelling.close.size() * brackets.closes[leaf];
    };
    out = closing.write(first.write(out, brackets.opens[0]), closes(0));
    for (std::size_t leaf = 1; leaf <= keys; ++leaf) {
      out = closing.write(opening.write(out, brackets.opens[leaf]), closes(leaf));
    }
    out = append(out, spelling.end);
    *out++ = '\n';
  }
  return out;
}

char* write_words(const Byte* rows, std::size_t count, std::size_t keys, unsigned arity,
                  char* out) {
  Brackets brackets(keys, arity);
  constexpr Run first_children("", '1');
  char letters[small_keys + 32] = {};
  char* const path = letters + 1;  // to the leaf
  for (; count > 0; --count, rows += keys) {
    if (keys < arity) {
      out = append(append(out, keys == 0 ? "{}" : one_vertex_in_words), "\n");
      continue;
    }
    brackets.count(rows);
    *out++ = '{';
    std::size_t depth = 0;
    for (std::size_t leaf = 0; leaf + arity <= keys + 1; ++leaf) {
      depth =
          static_cast<std::size_t>(first_children.write(path + depth, brackets.opens[leaf]) - path);
      // A vertex without children starts here and ends `arity` leaves on.
      if ((brackets.opens[leaf] != 0) & (brackets.closes[leaf + arity - 1] != 0)) {
        std::size_t i = 0;
        do std::memcpy(out + i, path + i, 16);
        while ((i += 16) < depth);
        out = append(out + depth - 1, ", ");
      }
      depth -= brackets.closes[leaf];
      ++letters[depth];
    }
    out = append(out - 2, "}\n");
  }
  return out;
}

}  // namespace

bool LineWriter::serves(std::size_t keys, unsigned arity, Notation notation) {
  if (notation == Notation::dyck && arity != 2) return false;
  return keys <= small_keys && (notation != Notation::words || arity <= 9);
}

LineWriter::LineWriter(std::size_t keys, unsigned arity, LineStyle style)
    : keys_(keys), arity_(arity), style_(style) {
  const auto beyond = [&](std::size_t label) { return keys - std::min(keys, label); };
  if (style.notation == Notation::preorder) {
    longest_ = keys == 0 ? 1 : 2 * keys + beyond(9) + beyond(99) + style.final_blank;
  } else if (style.notation == Notation::words) {
    const std::size_t size = keys / (arity - 1);
    longest_ = (size + 3) * (size + 3) / 4 + 4;  // w words of size - w letters, and 2 bytes each
  } else {
    longest_ = 5 * keys + 4;
  }
}

char* LineWriter::write(const Byte* rows, std::size_t count, char* out) const {
  switch (style_.notation) {
    case Notation::preorder:
      break;
    case Notation::sage:
      return write_nested<Notation::sage>(rows, count, keys_, arity_, out);
    case Notation::brackets:
      return write_nested<Notation::brackets>(rows, count, keys_, arity_, out);
    case Notation::parens:
      return write_nested<Notation::parens>(rows, count, keys_, arity_, out);
    case Notation::oeis:
      return write_nested<Notation::oeis>(rows, count, keys_, arity_, out);
    case Notation::newick:
      return write_nested<Notation::newick>(rows, count, keys_, arity_, out);
    case Notation::dyck:
      return write_nested<Notation::dyck>(rows, count, keys_, arity_, out);
    case Notation::words:
      return write_words(rows, count, keys_, arity_, out);
  }
  if (keys_ > 0 && keys_ < 100 && uses_vectors()) {
    write_labels_by_vectors(rows, count, keys_, longest_, style_.final_blank, out);
    return out + count * longest_;
  }
  write_labels(rows, count, keys_, longest_, out);
  return out + count * longest_;
}

}  // namespace treeavoid
