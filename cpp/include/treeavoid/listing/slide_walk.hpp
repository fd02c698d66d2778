// Algorithm H (Gregor, Muetze and Namrata, Section 4.6), in constant amortised time for each
// rotation. AlgorithmH in algorithm_h.hpp is the plain version, which follows the paper step by
// step.
//
// A binary tree is held as its *anchors*. The anchor of a vertex j is its nearest smaller ancestor.
// If there is none, the anchor is 0 and j is *at the top*. The anchor is j's parent in the tree on
// 1..j, so j's left subtree is anchor + 1, ..., j - 1, and a slide of j changes one number.
//
// The possible anchors of j are 0 and the vertices on the right spine of the tree on 1..j-1. Those
// that the class allows are the *seats* of j. One climb of that spine finds them, with two look-ups
// each. Then j makes a *sweep*: it slides from each seat to the next, all the way up or down.
//
// Sweeps are short, so the processor mispredicts their loops. But what the few largest vertices do
// depends only on their directions, and on the states along the right spine of the tree on the
// other vertices. So their moves are recorded once and then played back. Those vertices are the
// *tail*, and a recording is a *tape*. Recording is slow, so over a spine that has seldom been seen
// the tail is shorter.
//
// A recorded move must serve whatever labels that spine has. So it holds *names* in place of
// labels: one-byte indices into a table of labels, which is filled anew for each spine.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "treeavoid/automaton/automaton.hpp"
#include "treeavoid/listing/slide.hpp"
#include "treeavoid/support/interner.hpp"

namespace treeavoid {

/// The tables that a SlideWalk reads. Beside the automaton they have its *contexts*. The context of
/// a path down the right spine is the set of states that a subtree at its end may have in a member.
/// A context is stored as the offset of its row in `seat`. Row 0 is the empty set, and row 1 is the
/// context of the empty path.
struct SlideTables {
  std::uint32_t states = 0;
  std::vector<State> join;          // [a * states + b]
  std::vector<std::uint32_t> seat;  // [context + a]: the context below a new last vertex whose
                                    // left subtree has state a, or 0 if it may not sit there
  std::vector<std::uint8_t> accepting;
  std::vector<std::uint32_t> left;  // by state: its left number
  std::uint32_t lefts = 0;

  /// Throws LimitError past `most_bytes` or the memory budget. The class must not be empty.
  SlideTables(const Automaton& automaton, double most_bytes);
};

class SlideWalk {
 public:
  /// Walks the members of size n. The class must be one for which slides_suffice().
  SlideWalk(std::shared_ptr<const SlideTables> tables, Label n);

  /// The same listing from a later tree on, given the anchors of 1, ..., n, and for each vertex
  /// whether it is sweeping down. Throws std::invalid_argument if the tree is not in the class.
  SlideWalk(std::shared_ptr<const SlideTables> tables, std::span<const Label> anchors,
            std::vector<bool> down);

  /// Goes through up to `count` more trees, and calls visit(vertex, old anchor, new anchor) at
  /// each; at the first tree the vertex is 0. Returns their number, which is 0 past the last.
  template <class Visit>
  std::size_t run(std::size_t count, Visit&& visit) {
    return run(count, visit, nullptr);
  }

  /// A slide of a vertex of the tail. Its first three fields are names, that is, indices into the
  /// table of labels that play() is given.
  struct Move {
    std::uint8_t vertex, anchor;
    // These two are known only in a recorded move.
    std::uint8_t old_anchor = 0;
    std::uint8_t tops_above = 0;  // the number of larger vertices that are at the top
  };

  /// The moves of a tape are padded with idle ones, which change nothing, to a multiple of this.
  static constexpr std::size_t moves_in_group = 8;
  /// All names in recorded moves are below this number.
  static constexpr std::size_t recorded_names = 32;

  /// Runs as above, but hands over a whole tape at once if `count` has room for it and its padding.
  /// It calls visit() for the move that starts the tape, and play(moves, names) for all the others.
  /// During play(), anchors() has the tree after those moves.
  template <class Visit, class Play>
  std::size_t run(std::size_t count, Visit&& visit, Play&& play);

  /// Returns the largest number of vertices that the tail can have.
  Label full_tail() const { return full_tail_; }

  /// Passes over up to `count` trees, by counting them where that is quicker than making them.
  /// Returns their number, which is 0 past the last.
  std::size_t jump(std::size_t count);

  bool next() {
    return run(1, [](Label, Label, Label) {}) == 1;
  }

  /// The current tree: the anchors of 1, ..., n.
  std::span<const Label> anchors() const { return {anchor_.data() + 1, n_}; }

  /// The current tree's preorder. O(n).
  std::vector<Label> preorder() const;

  /// Returns the slide that led to the current tree, in time proportional to its length. It is not
  /// up to date within visit(), which should use its own arguments.
  Slide slide() const;

 private:
  struct Seat {
    Label anchor;
    State left;             // the state of the vertex's left subtree when it sits here
    std::uint32_t context;  // the context of its right subtree
  };
  struct Sweep {
    const Seat* at = nullptr;    // the current seat
    const Seat* last = nullptr;  // the seat at which the sweep ends
    std::ptrdiff_t step = 1;     // 1 for up, and -1 for down
    Seat* seats = nullptr;       // all seats, from the bottom up
  };

  /// A slide, given by the labels of the vertex and of its new anchor.
  struct Step {
    Label vertex, anchor;
  };

  static constexpr Label shortest_tail = 2, longest_tail = 6;
  // The name k below longest_tail stands for the vertex n - k. The next two names are the vertex
  // and the new anchor of the move that precedes the tail's moves. The other anchors follow.
  static constexpr std::uint8_t first_vertex = longest_tail, first_anchor = longest_tail + 1;
  static constexpr std::uint8_t spine_start = longest_tail + 2;

  /// A recording: the move of a smaller vertex, and then all moves of the tail that follow it.
  struct Tape {
    std::uint32_t begin = 0, end = 0;  // indices into recorded_; `end` is 0 until it is recorded
    std::uint8_t misses = 0;           // how often it was looked for before it was recorded
    // The tail after the moves, from n down: a bit that is set for each vertex whose direction is
    // up, and the names of the anchors.
    std::uint8_t directions = 0;
    std::array<std::uint8_t, longest_tail> anchors{};
  };

  void start_at(std::span<const Label> anchors, std::vector<bool> down);
  void climb(Label j);
  Step carry(Label from, Label floor);
  void wake(Label j);
  template <class Write>
  std::size_t sweep_tail(std::size_t most, Write write);
  std::uint64_t read_spine();
  unsigned directions() const;
  void record(Tape& tape);
  const Tape* find_tape();
  bool refill();

  std::shared_ptr<const SlideTables> tables_;
  Label n_;
  Label full_tail_ = 4;
  Label tail_ = 0;  // the current length of the tail

  // The tree that the caller sees, and the moves that it has still to make.
  std::vector<Label> anchor_;
  const Move *next_ = nullptr, *end_ = nullptr;
  const Tape* tape_ = nullptr;        // the tape of those moves, if they are recorded
  std::vector<Label> names_;          // the label that each name stands for
  Label moved_ = 0, moved_from_ = 0;  // the vertex of the last move, and its old anchor

  // The sweeps, which run ahead of that tree.
  std::vector<Seat> seated_;   // by vertex: its current seat
  std::vector<Sweep> sweeps_;  // the sweeps of n, n - 1, ..., as far as any have been needed
  std::vector<std::unique_ptr<Seat[]>> storage_;  // owns the seats of each sweep
  std::vector<bool> starts_down_;                 // the first directions of 1, ..., n
  bool in_tail_ = true;     // whether the tail may have moves left before a smaller vertex moves
  std::vector<Move> live_;  // moves that come straight from the sweeps, and not from a tape
  std::exception_ptr failure_;  // memory ran out between two moves, so the walk cannot go on

  // Recorded moves, in a store of bounded size.
  Interner<std::uint64_t> spines_{1};  // numbers the results of read_spine(), to index tapes_
  std::vector<Tape> tapes_;
  std::vector<Move> recorded_;
  std::vector<std::uint8_t> name_of_;  // by vertex: its name, while recording
  Label spine_length_ = 0;
};

template <class Visit, class Play>
std::size_t SlideWalk::run(std::size_t count, Visit&& visit, Play&& play) {
  constexpr bool can_play = !std::is_null_pointer_v<std::remove_cvref_t<Play>>;
  std::size_t remaining = count;
  Label* const anchor = anchor_.data();
  while (remaining > 0) {
    const bool is_fresh = next_ == end_;
    try {
      if (is_fresh && !refill()) break;
    } catch (...) {
      // Trees that were visited must be reported first. The next call meets the error again.
      if (remaining == count) throw;
      break;
    }
    const auto ready = static_cast<std::size_t>(end_ - next_);
    const bool plays = can_play && is_fresh && tape_ && ready + moves_in_group <= remaining;
    // The first move of a tape is that of a smaller vertex, which always goes to visit().
    const std::size_t moves = plays ? 1 : std::min(remaining, ready);
    const Label* const names = names_.data();
    Label vertex = 0, from = 0;
    for (const Move *move = next_, *const end = move + moves; move != end; ++move) {
      const Label to = names[move->anchor];
      vertex = names[move->vertex];
      from = anchor[vertex];
      anchor[vertex] = to;
      visit(vertex, from, to);
    }
    moved_ = vertex;
    moved_from_ = from;
    next_ += moves;
    remaining -= moves;
    if constexpr (can_play) {
      if (!plays || next_ == end_) continue;
      for (Label k = 0; k < tail_; ++k) anchor[n_ - k] = names[tape_->anchors[k]];
      const Move& last = end_[-1];
      moved_ = names[last.vertex];
      moved_from_ = names[last.old_anchor];
      play(std::span(next_, end_), names);
      remaining -= ready - 1;
      next_ = end_;
    }
  }
  return count - remaining;
}

}  // namespace treeavoid
