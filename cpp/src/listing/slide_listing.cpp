// The listing by slides. Its rows come from ShuffledRows or RowWriter where those apply.
#include <optional>

#include "slide_rows.hpp"
#include "treeavoid/support/vectors.hpp"
#include "treeavoid/support/widths.hpp"

namespace treeavoid {
namespace {

class SlideListing final : public StepListing<SlideWalk> {
 public:
  using StepListing::StepListing;

  std::size_t skip(std::size_t most) override {
    return unshuffled().run(stride(keys_ / 16, most), [](Label, Label, Label) {});
  }

  std::size_t jump(std::size_t most) override { return unshuffled().jump(most); }

  std::size_t slides(std::size_t most, Slide* out) override {
    shuffled_.reset();
    return StepListing::slides(most, out);
  }

  std::size_t rows(std::size_t most, unsigned width, char* out) override {
    if (keys_ <= small_keys || !in_bulk() || width == 1 || most <= 1) {
      return StepListing::rows(most, width, out);
    }
    // A RowWriter writes past its row, so it leaves the room of the last row free.
    return with_width(width, [&]<class T>(T) { return write_rows(most - 1, put_number<T>, out); });
  }

  std::size_t append_lines(std::size_t most, LineStyle style, std::string& out,
                           std::size_t& used) override {
    if (style.notation != Notation::preorder || !in_bulk() || (keys_ < 100 && uses_vectors())) {
      return StepListing::append_lines(most, style, out, used);
    }
    RowWriter writer(walk_, put_text);
    const std::size_t length = writer.length() + style.final_blank;
    most = stride(keys_, most);
    char* end = with_room(out, used, most * length + RowWriter::block);
    const std::size_t count = unshuffled().run(most, [&](Label j, Label from, Label to) {
      writer.slide(j, from, to);
      writer.write(end);
      end += length;
      end[-1] = '\n';
    });
    used += count * length;
    return count;
  }

 private:
  std::size_t visit_each(std::size_t most, const Visit& visit) override {
    shuffled_.reset();
    return StepListing::visit_each(most, visit);
  }

  std::size_t fill(std::size_t most, Byte* out) override {
    if (keys_ == 0) return StepListing::fill(most, out);
    if (uses_vectors()) {
      if (!shuffled_) shuffled_.emplace(walk_);
      return shuffled_->fill(walk_, most, out);
    }
    return write_rows(most, put_number<Byte>, reinterpret_cast<char*>(out));
  }

  template <class Put>
  std::size_t write_rows(std::size_t most, Put put, char* out) {
    RowWriter writer(walk_, put);
    return unshuffled().run(stride(keys_ / 16, most), [&](Label j, Label from, Label to) {
      writer.slide(j, from, to);
      writer.write(out);
      out += writer.length();
    });
  }

  /// Returns the walk, for a caller that moves it without shuffled_. That would be stale, and so is
  /// dropped.
  SlideWalk& unshuffled() {
    shuffled_.reset();
    return walk_;
  }

  /// Whether a call has enough rows to pay for a RowWriter.
  bool in_bulk() const { return keys_ > 0 && keys_ < 1 << 14; }

  std::optional<ShuffledRows> shuffled_;
};

}  // namespace

std::unique_ptr<Listing> make_listing(SlideWalk walk) {
  const std::size_t keys = walk.anchors().size();
  return std::make_unique<SlideListing>(std::move(walk), keys, 2);
}

}  // namespace treeavoid
