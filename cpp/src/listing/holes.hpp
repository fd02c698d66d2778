// The graph whose paths are the members of one size, in lexicographic order.
//
// Its nodes are holes. A *hole* describes all that is still to be filled after some prefix of a
// preorder: the extent of the next subtree or row of arguments, and for each state that this may
// have, the hole that follows it. Many prefixes lead to the same hole.
//
// An edge out of a subtree's hole chooses the symbol at its root and the extent of its first
// argument. An edge out of a row's hole chooses only that extent. The empty tree needs no choice,
// and so has no hole.
#pragma once

#include "treeavoid/listing/size_profile.hpp"
#include "treeavoid/support/interner.hpp"

namespace treeavoid {

using Hole = std::uint32_t;

/// The label of an edge: a symbol, and the extent of the first argument that is still to be filled.
struct Choice {
  std::uint32_t symbol, first;
  bool operator==(const Choice&) const = default;
};

/// Returns the choices along the path of a member.
std::vector<Choice> choices_of(const Space& space, const Shape& member);

class Holes {
 public:
  /// No member lies beyond the hole `impossible`. At `filled`, a member is complete.
  static constexpr Hole impossible = 0, filled = 1;

  /// Makes the graph of the trees of this extent whose state is `wanted`. The automaton and the
  /// profile must outlive it.
  Holes(const Automaton& automaton, const SizeProfile& profile, Label extent,
        std::span<const std::uint8_t> wanted);

  Hole root() const { return root_; }

  /// Returns the first choice from `least` on that leads to a member, with the hole that it leads
  /// to. That hole is `impossible` if there is no such choice.
  std::pair<Choice, Hole> choose(Hole hole, Choice least);

  bool is_for_row(Hole hole) const { return holes_[hole][row_symbol] != dead; }
  std::size_t count() const { return holes_.size(); }
  double bytes() const { return holes_.bytes(); }

  /// The work that may still be spent on the graph, in units of about a nanosecond. This class only
  /// subtracts what it does; the caller stops when the credit is negative.
  double credit = 0;

  /// Returns the most that one choice takes off the credit in a class of trees.
  static double work_of_a_choice(const Automaton& automaton);

 private:
  /// A hole is stored as these words: its extent, its symbol if it is for a row and otherwise
  /// `dead`, and for each state the hole that follows.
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
