// Algorithm H in constant amortised time a rotation.
//
// A binary tree is held as its *anchors*: for each vertex j, the nearest smaller ancestor, or 0.
// That is j's parent in the tree on 1..j, so j's left subtree is anchor + 1, ..., j - 1, and a
// slide of j changes one number. The anchors open to j are the right spine of the tree on 1..j-1.
// One climb of that spine finds those that the class allows, with two look-ups each, and j then
// sweeps over them.
//
// Sweeps are short, so their loops mispredict. But what the last few vertices do depends only on
// the states along the spine beneath them; their moves are recorded once and then played back.
// Those vertices are the *tail*, and a recording is a *tape*. Recording is slow, so over a spine
// that has seldom been seen the tail is shorter.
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

/// The automaton, with its *contexts*: the sets of states that a path down the right spine accepts.
/// A context is the offset of its row in `seat`. Row 0 refuses all; row 1 is the empty path.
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
  /// The trees of size n, which must be a class for which slides suffice.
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

  /// A slide of a vertex of the tail. Its first three fields are indices of names.
  struct Move {
    std::uint8_t vertex, anchor;
    // These two are known only in a recorded move.
    std::uint8_t old_anchor = 0, tops_above = 0;  // the latter counts larger vertices at the top
  };

  /// Recorded moves are followed by idle ones, up to a multiple of this many.
  static constexpr std::size_t moves_in_group = 8;
  /// Recorded moves use only so many names.
  static constexpr std::size_t recorded_names = 32;

  /// The same, but where the count has room for all recorded moves of the tail and the idle ones,
  /// it calls play(moves, names) once in place of visit(). The anchors are then those after them.
  template <class Visit, class Play>
  std::size_t run(std::size_t count, Visit&& visit, Play&& play);

  /// The most vertices that the tail has.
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

  /// The slide that led to the current tree; within visit(), use its arguments. O(its length).
  Slide slide() const;

 private:
  struct Seat {
    Label anchor;
    State left;
    std::uint32_t context;
  };
  struct Sweep {
    const Seat* at = nullptr;
    const Seat* last = nullptr;
    std::ptrdiff_t step = 1;  // 1 is up
    Seat* seats = nullptr;
  };

  struct Step {
    Label vertex, anchor;
  };

  static constexpr Label shortest_tail = 2, longest_tail = 6;
  static constexpr std::uint8_t first_vertex = longest_tail, first_anchor = longest_tail + 1;
  static constexpr std::uint8_t spine_start = longest_tail + 2;

  /// The recorded moves of the tail, which start with the move of a smaller vertex.
  struct Tape {
    std::uint32_t begin = 0, end = 0;  // the end is 0 until it is recorded
    std::uint8_t wanted = 0;           // how often it was looked for before that
    // The tail after them, from n down: a bit for each direction, and the names of its anchors.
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
  Label tail_ = 0;  // its length now

  // The tree that the caller sees, and the moves that it has still to make.
  std::vector<Label> anchor_;
  const Move *next_ = nullptr, *end_ = nullptr;
  const Tape* tape_ = nullptr;  // of those moves, if they are recorded
  // The tail from n down; the vertex and the anchor of the step before the tail's; other anchors.
  std::vector<Label> names_;
  Label moved_ = 0, moved_from_ = 0;

  // The sweeps, which run ahead of that tree.
  std::vector<Seat> seated_;
  std::vector<Sweep> sweeps_;  // of n, n - 1, ...
  std::vector<std::unique_ptr<Seat[]>> storage_;
  std::vector<bool> starts_down_;
  bool in_tail_ = true;
  std::vector<Move> live_;
  std::exception_ptr failure_;  // memory ran out between two moves, so the walk cannot go on

  // Recorded moves, in a store of bounded size.
  Interner<std::uint64_t> spines_{1};
  std::vector<Tape> tapes_;
  std::vector<Move> recorded_;
  std::vector<std::uint8_t> places_;  // by vertex: its index in names_, while recording
  Label spine_length_ = 0;
};

template <class Visit, class Play>
std::size_t SlideWalk::run(std::size_t count, Visit&& visit, Play&& play) {
  constexpr bool can_play = !std::is_null_pointer_v<std::remove_cvref_t<Play>>;
  std::size_t left = count;
  Label* const anchor = anchor_.data();
  // If refill() throws, it is before any tree of this call, or again in the next call.
  while (left > 0) {
    const bool is_fresh = next_ == end_;
    try {
      if (is_fresh && !refill()) break;
    } catch (...) {
      if (left == count) throw;
      break;
    }
    const auto ready = static_cast<std::size_t>(end_ - next_);
    const bool plays = can_play && is_fresh && tape_ && ready + moves_in_group <= left;
    const std::size_t moves = plays ? 1 : std::min(left, ready);
    const Label* const names = names_.data();
    Label vertex = 0, from = 0;
    for (const Move *move = next_, *const end = move + moves; move != end; ++move) {
      const Label to = names[move->anchor];
      vertex = names[move->vertex];
      from = anchor[vertex];
      anchor[vertex] = to;
      visit(vertex, from, to);
    }
    moved_ = vertex, moved_from_ = from;
    next_ += moves;
    left -= moves;
    if constexpr (can_play) {
      if (!plays || next_ == end_) continue;
      for (Label k = 0; k < tail_; ++k) anchor[n_ - k] = names[tape_->anchors[k]];
      moved_ = names[end_[-1].vertex], moved_from_ = names[end_[-1].old_anchor];
      play(std::span(next_, end_), names);
      left -= ready - 1;
      next_ = end_;
    }
  }
  return count - left;
}

}  // namespace treeavoid
