// Finds patterns in a tree by dynamic programming, with one bit for each pattern vertex. This is
// the containment test of Gregor, Muetze and Namrata (Section 4.6, Theorem 10).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "treeavoid/tree/space.hpp"

namespace treeavoid {

using Word = std::uint64_t;

/// One step of the dynamic program, which computes a vertex from its children.
///
/// Each pattern vertex has one bit. The *state* of a subtree has that bit set if the subpattern
/// below the vertex matches where its edge demands: at the root of the subtree for a child edge,
/// anywhere for a descendant edge, and on the branch for a branch edge.
///
/// A *view* is what a parent has learnt from the children that were added so far. Its first words()
/// words hold the pattern vertices that may still sit at the parent. The next words() words hold
/// the bits that the children *hand up*: matches further down that count for the parent's state
/// too. To compute a state, call open(), then add_child() for each slot, then close().
///
/// In a view, a vertex of an unordered pattern has one more bit for each other order of its
/// children. In a pattern of terms every symbol is a vertex, and no subtree is the empty tree.
class Matcher {
 public:
  /// Throws std::invalid_argument if a pattern is not of this space.
  Matcher(std::span<const Shape> patterns, Space space);

  std::size_t words() const { return words_; }

  /// Narrows `view` by the child in a slot of the symbol. A null `state` is the empty tree.
  void add_child(unsigned slot, const Word* state, Word* view,
                 std::size_t symbol = Space::vertex) const;

  /// Writes the view of a vertex to which no child has been added.
  void open(Word* view) const;

  /// Writes the complete view of a constant, which has no children to add.
  void open_constant(std::size_t symbol, Word* view) const;

  /// Writes the state of a vertex whose children are all in `view`. It also changes the view into
  /// the form that sits(), any_sits() and count_sitting() read.
  void close(Word* view, Word* state) const;

  /// Whether that pattern sits at the vertex with this view. A null view stands for a leaf. The
  /// other two ask the same of all patterns at once.
  bool sits(std::size_t pattern, const Word* view) const;
  bool any_sits(const Word* view) const;
  std::size_t count_sitting(const Word* view) const;

  /// The indices of the tree's nodes at which some pattern sits, from the last, and at most `most`
  /// of them. For n nodes and k pattern vertices it takes O(n * k) at worst, and O(n * k / 64) if
  /// the distances between the bits of parents and children take few values.
  std::vector<std::size_t> find(const Shape& tree, std::size_t most) const;

  /// For each vertex of the patterns in turn, the indices of the nodes at which its subpattern
  /// sits, in increasing order.
  std::vector<std::vector<std::size_t>> find_parts(const Shape& tree) const;

 private:
  /// Takes the bits of pattern vertices to the places of their parents: it rotates the `mask` of
  /// word `from` to the right, and adds it to word `to`.
  struct Move {
    std::uint32_t from, to;
    Word mask;
    std::uint8_t distance;  // of the rotation, below 64
  };
  /// What the patterns ask of the child in one slot of a symbol. `blank` and `leaf` hold the
  /// pattern vertices that have such a node in this slot.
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
