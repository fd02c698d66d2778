// What the listings of trees share: the code that turns preorders into rows of any width and lines
// of any notation.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "treeavoid/listing/listing.hpp"
#include "treeavoid/support/deferred_error.hpp"
#include "treeavoid/tree/preorder.hpp"

namespace treeavoid {

using Byte = std::uint8_t;

/// Whatever writes rows in bulk may write so many bytes past the last.
constexpr std::size_t overrun = 32;

/// Cuts `most` down to so many trees that a call takes about a millisecond, and that its output
/// stays in the cache.
inline std::size_t stride(std::size_t keys, std::size_t most) {
  return std::min(most, std::max<std::size_t>(1, (1 << 16) / (keys + 1)));
}

/// Makes room in `text` for `more` bytes after the first `used`, and returns where that room
/// starts.
inline char* with_room(std::string& text, std::size_t used, std::size_t more) {
  if (text.size() < used + more) text.resize(used + more);
  return text.data() + used;
}

/// Small trees are made as rows of bytes, from which all other forms are written in bulk.
class RowListing : public Listing {
 public:
  RowListing(std::size_t keys, unsigned arity) : keys_(keys), arity_(arity) {}

  std::size_t rows(std::size_t most, unsigned width, char* out) override;
  std::size_t lines(std::size_t most, LineStyle style, std::string& out) final;
  std::size_t append_lines(std::size_t most, LineStyle style, std::string& out,
                           std::size_t& used) override;
  std::size_t slides(std::size_t, Slide*) override {
    throw std::invalid_argument("a lexicographic listing has no slides");
  }

 protected:
  using Visit = std::function<void(std::span<const Label>)>;

  /// Calls visit() with the preorders of at most `most` more trees, and returns their number.
  virtual std::size_t visit_each(std::size_t most, const Visit& visit) = 0;

  /// Writes at most `most` more rows of bytes, and returns their number. It is called only for
  /// small trees, and may write `overrun` bytes past the last row.
  virtual std::size_t fill(std::size_t most, Byte* out);

  /// Calls fill() on scratch_, which is small enough for the first-level cache.
  std::size_t fill_scratch(std::size_t most);

  const std::size_t keys_;
  const unsigned arity_;

 private:
  std::vector<Byte> scratch_;
};

/// The listing of any walk that has next() and preorder(). A call takes at most `longest_run`
/// trees.
template <class Walk>
class StepListing : public RowListing {
 public:
  StepListing(Walk walk, std::size_t keys, unsigned arity,
              std::size_t longest_run = ~std::size_t{0})
      : RowListing(keys, arity), walk_(std::move(walk)), longest_run_(longest_run) {}

  std::size_t skip(std::size_t most) override {
    return each(most, [] {});
  }

  std::size_t slides(std::size_t most, Slide* out) override {
    if constexpr (requires { walk_.slide(); }) {
      return each(most, [&] { *out++ = walk_.slide(); });
    }
    return RowListing::slides(most, out);
  }

 protected:
  std::size_t visit_each(std::size_t most, const Visit& visit) override {
    return each(most, [&] { visit(walk_.preorder()); });
  }

  /// Calls action() at each of at most `most` more trees, and returns their number.
  template <class Action>
  std::size_t each(std::size_t most, Action action) {
    most = std::min(longest_run_, stride(keys_, most));
    return failure_.count([&](std::size_t& done) {
      for (; done < most && walk_.next(); ++done) action();
    });
  }

  Walk walk_;
  std::size_t longest_run_;
  DeferredError failure_;
};

/// Writes the label as an integer of type T, and returns the end.
template <class T>
char* put_number(char* out, Label label) {
  const auto value = static_cast<T>(label);
  std::memcpy(out, &value, sizeof value);
  return out + sizeof value;
}

/// Writes the label and a blank, in at most `longest_label` bytes, and returns the end.
char* put_text(char* out, Label label);
constexpr std::size_t longest_label = 11;

}  // namespace treeavoid
