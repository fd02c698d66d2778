#include "row_listing.hpp"

#include <charconv>

#include "treeavoid/support/invariant.hpp"
#include "treeavoid/support/vectors.hpp"
#include "treeavoid/support/widths.hpp"

namespace treeavoid {
namespace {

constexpr std::size_t scratch_bytes = 1 << 13;

template <class T>
void widen(const Byte* labels, std::size_t count, char* out) {
  with_vectors([=] {
    for (std::size_t i = 0; i < count; ++i) put_number<T>(out + i * sizeof(T), labels[i]);
  });
}

void append_line(std::span<const Label> labels, unsigned arity, LineStyle style, std::string& out,
                 std::size_t& used) {
  char* end = nullptr;
  if (style.notation != Notation::preorder) {
    const std::string line = write_tree(from_preorder(labels, arity), style.notation);
    end = std::ranges::copy(line, with_room(out, used, line.size() + 1)).out;
  } else {
    end = with_room(out, used, longest_label * labels.size() + 1);
    for (const Label label : labels) end = put_text(end, label);
    if (!style.final_blank && !labels.empty()) --end;
  }
  *end++ = '\n';
  TREEAVOID_INVARIANT(end <= out.data() + out.size());
  used = static_cast<std::size_t>(end - out.data());
}

}  // namespace

char* put_text(char* out, Label label) {
  out = std::to_chars(out, out + longest_label, label).ptr;
  *out = ' ';
  return out + 1;
}

std::size_t Listing::append_lines(std::size_t most, LineStyle style, std::string& out,
                                  std::size_t& used) {
  std::string more;
  const std::size_t count = lines(most, style, more);
  std::ranges::copy(more, with_room(out, used, more.size()));
  used += more.size();
  return count;
}

std::size_t RowListing::fill(std::size_t most, Byte* out) {
  return visit_each(most, [&](std::span<const Label> labels) {
    out = std::ranges::transform(labels, out, [](Label k) { return static_cast<Byte>(k); }).out;
  });
}

std::size_t RowListing::fill_scratch(std::size_t most) {
  scratch_.resize(scratch_bytes + overrun);
  static_assert(overrun >= LineWriter::slack);
  TREEAVOID_INVARIANT(keys_ <= small_keys);
  const std::size_t count =
      fill(std::min(most, scratch_bytes / std::max<std::size_t>(keys_, 1)), scratch_.data());
  TREEAVOID_INVARIANT(count <= most && count * keys_ + overrun <= scratch_.size());
  return count;
}

std::size_t RowListing::rows(std::size_t most, unsigned width, char* out) {
  const bool labels_fit = width >= 4 || keys_ >> (8 * width) == 0;
  if (!labels_fit) throw std::invalid_argument("labels need more bytes");
  return with_width(width, [&]<class T>(T) {
    if (keys_ > small_keys) {
      return visit_each(most, [&](std::span<const Label> labels) {
        char* at = out;
        for (const Label label : labels) at = put_number<T>(at, label);
        out = at;
      });
    }
    // fill() writes past its rows, so the last few rows of `out` are written through scratch_.
    const std::size_t spare = keys_ == 0 ? most : overrun / keys_ + 1;
    if (width == 1 && most > spare) {
      TREEAVOID_INVARIANT(spare * keys_ >= overrun);
      return fill(stride(keys_ / 16, most - spare), reinterpret_cast<Byte*>(out));
    }
    const std::size_t count = fill_scratch(most);
    widen<T>(scratch_.data(), count * keys_, out);
    return count;
  });
}

std::size_t RowListing::lines(std::size_t most, LineStyle style, std::string& out) {
  std::size_t used = 0;
  const std::size_t count = append_lines(most, style, out, used);
  out.resize(used);
  return count;
}

std::size_t RowListing::append_lines(std::size_t most, LineStyle style, std::string& out,
                                     std::size_t& used) {
  if (!LineWriter::serves(keys_, arity_, style.notation)) {
    return visit_each(most, [&](auto labels) { append_line(labels, arity_, style, out, used); });
  }
  const LineWriter writer(keys_, arity_, style);
  const std::size_t count = fill_scratch(most);
  char* const start = with_room(out, used, writer.room(count));
  const char* end = writer.write(scratch_.data(), count, start);
  TREEAVOID_INVARIANT(end <= start + writer.room(count) - writer.room(0));
  used = static_cast<std::size_t>(end - out.data());
  return count;
}

}  // namespace treeavoid
