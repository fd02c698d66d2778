// Moves a SlideWalk on without making the trees between. slide_walk.hpp defines anchors and seats.
//
// While vertex j keeps one seat, the walk visits one tree for each way to add the larger vertices.
// That number is the *span* of the seat. Meanwhile each larger vertex turns round once for every
// tree on the vertices that are smaller than it. Both numbers are coefficients of series in the
// number of vertices added. Doubles are exact for every span that is passed, as all terms are
// positive.
#include <array>
#include <bit>

#include "treeavoid/listing/slide_walk.hpp"

namespace treeavoid {
namespace {

// A jump passes at most 2^24 trees, so it needs series up to the power bit_width(2^24) = 25.
constexpr std::size_t longest_jump = 1 << 24, deepest = 25;
using Series = std::array<double, deepest + 1>;
/// For each state of a subtree at one place on the right spine, the ways to add vertices above it
/// so that the whole tree is a member.
using Ways = std::vector<Series>;

/// Returns one coefficient of the product of two series.

double coefficient(const Series& a, const Series& b, std::size_t power) {
  double sum = 0;
  for (std::size_t i = 0; i <= power; ++i) sum += a[i] * b[power - i];
  return sum;
}

/// A position of the walk, which moves on by counting.
class Jump {
 public:
  std::vector<Label> anchors;  // the anchors of 0, 1, ..., n
  std::vector<bool> down;      // whether each of 1, ..., n is sweeping down

  /// The jump must be shorter than 2^depth. Every vertex has two seats or more, so only the last
  /// `depth` vertices can have a seat whose whole span is passed.
  Jump(const SlideTables& tables, std::vector<Label> from, std::vector<bool> directions,
       std::size_t depth)
      : anchors(std::move(from)),
        down(std::move(directions)),
        tables_(tables),
        n_(static_cast<Label>(down.size())),
        depth_(depth),
        lefts_(n_ + 1),
        ways_(n_ + 1) {
    count_trees();
    Ways accepted(tables.states);
    for (State q = 0; q < tables.states; ++q) accepted[q][0] = tables.accepting[q];
    ways_[0] = wrapped(std::move(accepted), depth_);
    for (Label j = 1; j <= n_; ++j) {
      const auto all = seats(j);
      sit(j, *std::ranges::find(all, anchors[j], &Seat::anchor));
    }
  }

  /// Goes `count` trees on, and returns 0. If the listing ends before that, it returns how many
  /// trees are lacking, and the position must not be used any more.
  std::size_t advance(std::size_t count) {
    for (Label j = n_; j > 1; --j) {
      const auto all = seats(j);
      const auto own = std::ranges::find(all, anchors[j], &Seat::anchor);
      if (!take_one(j, {own + 1, all.end()}, count)) continue;
      for (++j; j <= n_; ++j) {
        down[j - 1].flip();
        take_one(j, seats(j), count);
      }
      return 0;
    }
    return count;
  }

 private:
  struct Seat {
    Label anchor;
    State left;
  };

  State join(State a, State b) const { return tables_.join[std::size_t{a} * tables_.states + b]; }
  std::size_t depth_at(Label j) const { return std::min<std::size_t>(depth_, n_ - j); }

  /// Fills trees_ and wraps_.
  void count_trees() {
    const State states = tables_.states;
    trees_.resize(states);
    trees_[0][0] = 1;
    for (std::size_t power = 1; power <= depth_; ++power) {
      for (State a = 0; a < states; ++a) {
        for (State b = 0; b < states; ++b) {
          const State q = join(a, b);
          if (q != dead) trees_[q][power] += coefficient(trees_[a], trees_[b], power - 1);
        }
      }
    }
    for (State a = 0; a < states; ++a) {
      Ways by_target(states);
      for (State b = 0; b < states; ++b) {
        if (join(a, b) == dead) continue;
        for (std::size_t i = 0; i <= depth_; ++i) by_target[join(a, b)][i] += trees_[b][i];
      }
      for (State q = 0; q < states; ++q) {
        if (by_target[q] != Series{}) wraps_.push_back({a, q, by_target[q]});
      }
    }
  }

  /// Adds the ways in which new vertices first come directly above the subtree, each with all that
  /// is below it as its left subtree.
  Ways wrapped(Ways ways, std::size_t depth) const {
    for (std::size_t power = 1; power <= depth; ++power) {
      for (const Wrap& wrap : wraps_) {
        ways[wrap.from][power] += coefficient(wrap.rights, ways[wrap.to], power - 1);
      }
    }
    return ways;
  }

  /// Returns the seats of j, in the order of its sweep.
  std::vector<Seat> seats(Label j) const {
    std::vector<Seat> found;
    State below = 0;
    for (Label v = j - 1;; below = join(lefts_[v], below), v = anchors[v]) {
      const State q = join(below, 0);
      if (q != dead && ways_[v][q][0] != 0) found.push_back({v, below});
      if (v == 0) break;
    }
    if (down[j - 1]) std::ranges::reverse(found);
    return found;
  }

  /// Puts j on the seat, and finds the ways for its right subtree.
  void sit(Label j, Seat seat) {
    anchors[j] = seat.anchor;
    lefts_[j] = seat.left;
    Ways ways(tables_.states);
    for (State b = 0; b < tables_.states; ++b) {
      if (const State q = join(seat.left, b); q != dead) ways[b] = ways_[seat.anchor][q];
    }
    ways_[j] = wrapped(std::move(ways), depth_at(j));
  }

  /// Counts the members that arise when a vertex takes this seat and `more` larger ones are added.
  double span(Seat seat, std::size_t more) const {
    double sum = 0;
    for (State b = 0; b < tables_.states; ++b) {
      const State q = join(seat.left, b);
      if (q != dead) sum += coefficient(ways_[seat.anchor][q], trees_[b], more);
    }
    return sum;
  }

  /// Passes whole seats of j, and takes their spans off `count`, until a seat holds the count-th
  /// tree. It puts j on that seat. Returns whether there is one.
  bool take_one(Label j, std::span<const Seat> choices, std::size_t& count) {
    for (const Seat seat : choices) {
      const double trees = span(seat, depth_at(j));
      if (trees >= static_cast<double>(count)) {
        sit(j, seat);
        return true;
      }
      count -= static_cast<std::size_t>(trees);
      for (Label k = j + 1; k <= n_; ++k) {
        const auto turns = static_cast<std::size_t>(span(seat, k - j - 1));
        if (turns % 2 == 1) down[k - 1].flip();
      }
    }
    return false;
  }

  /// One new vertex above a left subtree of state `from`. The series counts the right subtrees with
  /// which the whole has the state `to`.
  struct Wrap {
    State from, to;
    Series rights;
  };

  const SlideTables& tables_;
  Label n_;
  std::size_t depth_;
  Ways trees_;  // by state: the trees that have it, counted by size
  std::vector<Wrap> wraps_;
  std::vector<State> lefts_;  // by vertex: the state of its left subtree
  std::vector<Ways> ways_;    // by vertex: the ways for its right subtree
};

}  // namespace

std::size_t SlideWalk::jump(std::size_t count) {
  const auto walk = [&](std::size_t trees) { return run(trees, [](Label, Label, Label) {}); };
  if (next_ != end_) return walk(std::min(count, static_cast<std::size_t>(end_ - next_)));
  if (failure_) std::rethrow_exception(failure_);
  count = std::min(count, longest_jump);
  const double states = tables_->states;
  const bool is_counting_quicker =
      8 * states * states * n_ < static_cast<double>(count) && n_ <= 1024;
  if (!is_counting_quicker) return walk(std::min<std::size_t>(count, 1 << 16));

  std::vector<bool> down = starts_down_;
  for (std::size_t k = 0; k < sweeps_.size(); ++k) down[n_ - 1 - k] = sweeps_[k].step < 0;
  const auto depth = std::min<std::size_t>(static_cast<unsigned>(std::bit_width(count)), n_);
  while (count > 0) {
    Jump position(*tables_, anchor_, down, depth);
    const std::size_t lacking = position.advance(count);
    if (lacking == 0) {
      start_at(std::span(position.anchors).subspan(1), std::move(position.down));
      next_ = end_;
      break;
    }
    count -= lacking;
  }
  return count;
}

}  // namespace treeavoid
