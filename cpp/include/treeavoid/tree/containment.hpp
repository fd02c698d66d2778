// The containment DP of Gregor, Muetze and Namrata (Theorem 10), on words of bits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "treeavoid/tree/space.hpp"

namespace treeavoid {

using Word = std::uint64_t;

/// The step of the DP. Each pattern vertex has one bit, and a subtree's *state* says which of them
/// it satisfies as their edges demand. A *view* is what a parent reads from its children so far:
/// words() words of vertices that they allow, then words() words of bits that they hand up.
/// In a view, a vertex of an unordered pattern has one more bit for each other order of its own
/// children. In a pattern of terms every symbol is a vertex, and no subtree is the empty tree.
class Matcher {
 public:
  /// Throws std::invalid_argument if a pattern is not of this space.
  Matcher(std::span<const Shape> patterns, Space space);

  std::size_t words() const { return words_; }

  /// Narrows `view` by the child in a slot of the symbol. A null `state` is the empty tree.
  void add_child(unsigned slot, const Word* state, Word* view,
                 std::size_t symbol = Space::vertex) const;

  /// The view before any child is added.
  void open(Word* view) const;

  /// The whole view of a constant.
  void open_constant(std::size_t symbol, Word* view) const;

  /// The state of a vertex whose children are all in `view`. It also readies the view for the
  /// questions below.
  void close(Word* view, Word* state) const;

  /// Whether the root of that pattern sits at the vertex with this view, or at a leaf if null.
  bool sits(std::size_t pattern, const Word* view) const;
  bool any_sits(const Word* view) const;
  std::size_t count_sitting(const Word* view) const;

  /// The indices of the tree's nodes where some pattern's root sits, last first, at most `most`.
  /// O(n * k / 64) for patterns whose right edges span few distances, O(n * k) at worst.
  std::vector<std::size_t> find(const Shape& tree, std::size_t most) const;

  /// For each vertex of the patterns in turn, the rising indices of the nodes where its subpattern
  /// sits.
  std::vector<std::vector<std::size_t>> find_parts(const Shape& tree) const;

 private:
  struct Move {  // takes the bits of children to the places of their parents
    std::uint32_t from, to;
    Word mask;
    std::uint8_t distance;  // of the rotation, below 64
  };
  struct Slot {
    std::vector<Word> blank, leaf, handed_up;
    std::vector<Move> moves;
  };
  struct Root {
    Node node;
    std::size_t bit;
  };

  template <class Visit>
  void each_view(const Shape& tree, Visit visit) const;

  Space space_;
  std::size_t words_, vertices_ = 0;
  std::vector<Slot> slots_;  // a constant has one too, whose blanks are its own vertices
  std::vector<std::size_t> first_slot_;  // by symbol
  std::vector<Root> roots_;
  std::vector<Move> merges_;  // of the other orders into their vertices
  std::vector<Word> root_bits_;
  std::size_t at_leaves_ = 0, at_vertices_ = 0;  // the patterns without a vertex that sit there
};

/// Tests trees against a set of patterns. It needs no automaton, and O(n) memory for any set.
class Containment {
 public:
  Containment(std::span<const Shape> patterns, const Space& space);
  bool avoided_by(const Shape& tree) const;

 private:
  std::vector<Matcher> groups_;
};

}  // namespace treeavoid
