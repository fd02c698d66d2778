// The lexicographic listing of terms. Their rows hold the numbers of their symbols, then padding.
#include "treeavoid/listing/term_listing.hpp"

#include "lex_graph.hpp"
#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/notation/paths.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/series/series.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/vectors.hpp"
#include "treeavoid/support/widths.hpp"

namespace treeavoid {
namespace {

constexpr std::size_t block_width = 32;  // the bytes that blend() handles at once

/// Writes `count` rows of `width` bytes. Each row has `start`, then one end, and then the padding
/// that follows `start` in memory. The ends lie one after another from `first_end` on. It may read
/// and write up to `block_margin` bytes past all of those, and read as far before the ends.
void blend(std::span<const Byte> start, std::span<const Byte> first_end, std::size_t count,
           std::size_t width, Byte* out) {
  using Lanes = Byte __attribute__((vector_size(block_width)));
  const std::size_t step = first_end.size();
  // One vector of each row holds its end. That vector starts at the place `window`, and the end
  // starts `ahead` bytes into it.
  const std::size_t window = start.size() + step <= block_width ? 0 : start.size();
  const std::size_t ahead = start.size() - window;
  const Byte *fixed = start.data(), *ends = first_end.data() - ahead;
  with_vectors([=] {
    Lanes rest, mask, end;
    std::memcpy(&rest, fixed + window, block_width);
    for (Byte i = 0; i < block_width; ++i) mask[i] = i;
    // This sets the bytes from `ahead` up to ahead + step. The earlier ones wrap round, and so fail
    // the comparison too.
    mask = reinterpret_cast<Lanes>(mask - static_cast<Byte>(ahead) < static_cast<Byte>(step));
    rest &= ~mask;
    for (std::size_t row = 0; row < count; ++row) {
      for (std::size_t i = 0; width > block_width && i < width; i += block_width) {
        std::memcpy(out + row * width + i, fixed + i, block_width);
      }
      std::memcpy(&end, ends + row * step, block_width);
      end = rest | (end & mask);
      std::memcpy(out + row * width + window, &end, block_width);
    }
  });
}

/// The `Rows` of a LexGraph of terms. The members are described there.
class SymbolRows {
 public:
  static constexpr bool writes_at_row_holes = false, has_plain_walk = false;
  static constexpr std::size_t longest_end = block_width, largest_block = 16384;

  SymbolRows(std::size_t width, Byte padding)
      : padding_(padding), row_(width + block_margin, padding) {}

  static std::size_t bytes_of_end(std::size_t length) { return length; }
  static void write_empty_end(Byte*) {}

  std::size_t width() const { return row_.size() - block_margin; }

  void clear() {
    std::ranges::fill(row_, padding_);
    length_ = 0;
  }
  void add(Choice choice) {
    TREEAVOID_INVARIANT(length_ < width());
    row_[length_++] = static_cast<Byte>(choice.symbol);
  }
  void remove(Choice) { row_[--length_] = padding_; }
  void replace(Choice, Choice later) { row_[length_ - 1] = static_cast<Byte>(later.symbol); }

  void play(Ends ends, Byte* out) const {
    TREEAVOID_INVARIANT(length_ + ends.length <= width());
    blend({row_.data(), length_}, {ends.bytes, ends.length}, ends.count, width(), out);
  }

  void lengthen(Ends ends, const Choice* choice, std::size_t length, Byte* out) const {
    Byte start[1 + block_margin];
    std::ranges::fill(start, padding_);
    if (choice != nullptr) start[0] = static_cast<Byte>(choice->symbol);
    blend({start, choice != nullptr}, {ends.bytes, ends.length}, ends.count, length, out);
  }

 private:
  Byte padding_;
  std::vector<Byte> row_;
  std::size_t length_ = 0;
};

class TermListing final : public Listing {
 public:
  TermListing(SharedAutomaton automaton, Label size, std::size_t width, std::span<const Byte> first)
      : automaton_(std::move(automaton)),
        space_(automaton_->space()),
        profile_(*automaton_, size),
        size_(size),
        width_(width) {
    renew_graph();
    if (first.empty()) return;
    graph_->start_at(choices_of(space_, shape_of(first)));
    graph_->run(0, nullptr);  // throws if the term is not in the listing
  }

  std::size_t skip(std::size_t most) override { return fill_scratch(most); }
  std::size_t jump(std::size_t most) override {
    return run(std::min<std::size_t>(most, 1 << 20), nullptr);
  }

  std::size_t rows(std::size_t most, unsigned width, char* out) override {
    // run() writes past its rows, so the last few rows of `out` are written through scratch_.
    const std::size_t spare = (block_margin + width_ - 1) / width_;
    if (width == 1 && most > spare) {
      return run(stride(width_, most - spare), reinterpret_cast<Byte*>(out));
    }
    const std::size_t count = fill_scratch(most);
    with_width(width, [&]<class T>(T) {
      for (std::size_t i = 0; i < count * width_; ++i) out = put_number<T>(out, scratch_[i]);
    });
    return count;
  }

  std::size_t lines(std::size_t most, LineStyle style, std::string& out) override {
    const std::size_t count = fill_scratch(most);
    out.clear();
    for (std::size_t i = 0; i < count; ++i) {
      const std::span<const Byte> row(&scratch_[i * width_], width_);
      if (has_paths(space_.symbols())) {
        write_path(row, space_.symbols(), out);
      } else if (style.notation == Notation::brackets) {
        write_plane_tree(row, space_.symbols(), out);
      } else {
        write_term(row, space_.symbols(), style.notation == Notation::parens, out);
      }
      out += '\n';
    }
    return count;
  }

  std::size_t slides(std::size_t, Slide*) override {
    throw std::invalid_argument("a listing of terms has no slides");
  }

 private:
  std::size_t fill_scratch(std::size_t most) {
    const std::size_t rows_in_scratch = 1 + 8192 / width_;
    scratch_.resize(rows_in_scratch * width_ + block_margin);
    return run(std::min(most, rows_in_scratch), scratch_.data());
  }

  void renew_graph() {
    Holes holes(*automaton_, profile_, size_, automaton_->accepting);
    holes.credit = any_work;
    graph_.emplace(std::move(holes), SymbolRows(width_, visible_symbols(space_.symbols())),
                   std::min(static_cast<double>(limit(Limit::memory)) / 4, 0x1p27));
  }

  /// Runs the graph, and replaces it by a new one whenever it has filled its memory.
  std::size_t run(std::size_t most, Byte* out) {
    poll(out == nullptr ? 4096 : most * width_);
    for (;;) {
      const std::size_t count = graph_->run(most, out);
      if (count > 0 || most == 0 || graph_->is_over()) return count;
      std::vector<Choice> path = graph_->upcoming();
      renew_graph();
      graph_->start_at(std::move(path));
    }
  }

  const SharedAutomaton automaton_;
  const Space space_;
  const SizeProfile profile_;
  const Label size_;
  const std::size_t width_;
  std::optional<LexGraph<SymbolRows>> graph_;
  std::vector<Byte> scratch_;
};

}  // namespace

std::unique_ptr<Listing> term_listing(const Automaton& automaton, std::uint64_t size,
                                      std::span<const std::uint8_t> first) {
  checked_keys(size, 2);
  const bool has_codes = !automaton.signature.empty();
  auto terms = shared(has_codes ? decoded(automaton, automaton.signature) : automaton);
  if (!terms->terms) throw std::invalid_argument("this is an automaton of trees, not of terms");
  const std::uint64_t width = most_nodes(*terms, size);
  require(Limit::memory, 16 * static_cast<double>(width), "the listing");
  if (!first.empty()) terms->terms->check(shape_of(first), false);
  return std::make_unique<TermListing>(std::move(terms), static_cast<Label>(size), width, first);
}

}  // namespace treeavoid
