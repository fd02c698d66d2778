// The graph whose paths are the members of one size, in lexicographic order.
//
// A *hole* is all that is still to be filled after some start of a preorder: the extent of the next
// subtree or row, and for each of its states the hole that follows. Many starts lead to one hole.
// An edge out of a subtree's hole chooses its symbol and the extent of its first argument; one out
// of a row's hole chooses only the latter. The empty tree needs no choice, and so has no hole.
#pragma once

#include "treeavoid/listing/size_profile.hpp"
#include "treeavoid/support/interner.hpp"

namespace treeavoid {

using Hole = std::uint32_t;

struct Choice {
  std::uint32_t symbol, first;
  bool operator==(const Choice&) const = default;
};

/// The path of a member.
std::vector<Choice> choices_of(const Space& space, const Shape& member);

class Holes {
 public:
  static constexpr Hole impossible = 0, filled = 1;

  /// For the trees of this extent whose state is `wanted`. The first two must outlive it.
  Holes(const Automaton& automaton, const SizeProfile& profile, Label extent,
        std::span<const std::uint8_t> wanted);

  Hole root() const { return root_; }

  /// The first choice from `least` on that leads to a member, and its hole; or else `impossible`.
  std::pair<Choice, Hole> choose(Hole hole, Choice least);

  bool is_for_row(Hole hole) const { return holes_[hole][row_symbol] != dead; }
  std::size_t count() const { return holes_.size(); }
  double bytes() const { return holes_.bytes(); }

  /// The work that it may still spend, in units of about a nanosecond. It only counts it down.
  double credit = 0;

  /// The most that one choice costs in a class of trees.
  static double work_of_a_choice(const Automaton& automaton);

 private:
  /// A hole's words: its extent, its symbol if it is for a row, and by state the hole that follows.
  enum Field : std::size_t { extent_field, row_symbol, first_state };

  template <class Following>
  Hole hole_of(Label extent, std::uint32_t symbol, std::vector<Hole>& words, Following following);
  Hole after_split(Hole hole, std::uint32_t symbol, Label first, Label rest);
  Hole following(Hole hole, State q) const {
    return q == dead ? impossible : holes_[hole][first_state + q];
  }

  const Automaton& automaton_;
  const Space space_;
  const SizeProfile& profile_;
  Interner<Hole> holes_;
  std::vector<Hole> left_words_, right_words_, by_left_;  // scratch
  Hole root_;
};

}  // namespace treeavoid
