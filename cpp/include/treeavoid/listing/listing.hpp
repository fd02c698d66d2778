// One interface to every walk, which hands over trees in bulk.
//
// A *walk* goes from one member of a class to the next. A *row* of a listing is one member, written
// as a fixed number of integers. (An automaton uses that word for some arguments of a symbol.)
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "treeavoid/listing/algorithm_h.hpp"
#include "treeavoid/listing/lex_walk.hpp"
#include "treeavoid/listing/slide_walk.hpp"
#include "treeavoid/notation/preorders.hpp"

namespace treeavoid {

/// Each call goes through at most `most` more trees and returns their number. It may stop sooner,
/// so that it returns within a few milliseconds; only 0 means that the listing is over.
/// A Listing is for one thread at a time.
class Listing {
 public:
  virtual ~Listing() = default;

  /// Makes the trees, and writes nothing.
  virtual std::size_t skip(std::size_t most) = 0;

  /// Writes preorders one after another, as unsigned integers of `width` = 1, 2, 4 or 8 bytes.
  virtual std::size_t rows(std::size_t most, unsigned width, char* out) = 0;

  /// Replaces `out` by a line for each tree.
  virtual std::size_t lines(std::size_t most, LineStyle style, std::string& out) = 0;

  /// Writes the slide that led to each tree. Throws std::invalid_argument in lexicographic order.
  virtual std::size_t slides(std::size_t most, Slide* out) = 0;

  /// Passes over trees, without making them where it can. Otherwise it is skip().
  virtual std::size_t jump(std::size_t most) { return skip(most); }

  /// Writes a line for each tree into `out` from the index `used` on, and moves `used` to the end
  /// of those lines. It never shortens `out`.
  virtual std::size_t append_lines(std::size_t most, LineStyle style, std::string& out,
                                   std::size_t& used);
};

std::unique_ptr<Listing> make_listing(SlideWalk walk);
std::unique_ptr<Listing> make_listing(AlgorithmH walk);
std::unique_ptr<Listing> make_listing(LexWalk walk, unsigned arity);

/// Lists only those trees of the walk that pass the test.
std::unique_ptr<Listing> make_listing(LexWalk walk, unsigned arity, Membership is_member);

}  // namespace treeavoid
