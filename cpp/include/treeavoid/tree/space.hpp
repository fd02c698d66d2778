// The members of which a class is a subset.
#pragma once

#include <compare>
#include <memory>

#include "treeavoid/tree/grammar.hpp"
#include "treeavoid/tree/term.hpp"

namespace treeavoid {

/// All terms of a signature, which may be paths, or all trees of an arity. The trees of arity m are
/// the terms of a *vertex* with m arguments and the weight 1, and a weightless constant, the empty
/// tree. A Shape holds the members and patterns of the two kinds differently, which this class
/// knows.
class Space {
 public:
  static constexpr std::size_t vertex = 0, empty = 1;  // the symbols of trees

  /// These throw as check_arity() and check_symbols() do.
  Space(unsigned arity = 2);
  Space(Signature signature);

  const Signature& symbols() const { return *symbols_; }
  const Symbol& operator[](std::size_t symbol) const { return (*symbols_)[symbol]; }
  std::size_t size() const { return symbols_->size(); }

  /// The arity that its Shapes have: that of the trees, or 0 for terms.
  unsigned arity() const { return arity_; }
  bool is_trees() const { return arity_ != 0; }

  /// The most arguments that a symbol has.
  unsigned widest() const;

  /// With hidden symbols, not every tree of its symbols is a member. The grammar says which are.
  bool has_hidden_symbols() const { return symbols_->back().is_hidden(); }
  Grammar grammar() const;

  /// How much higher than its symbol the argument in a slot stands.
  unsigned lift(std::size_t symbol, unsigned slot) const;

  /// Between the number of a symbol and the node that stands for it in a member.
  std::size_t symbol(Node node) const {
    return is_trees() ? (is_vertex(node) ? vertex : empty) : static_cast<std::size_t>(node);
  }
  Node node(std::size_t symbol) const {
    return is_trees() ? (symbol == vertex ? Node::child : Node::blank) : static_cast<Node>(symbol);
  }

  /// Throws std::invalid_argument unless the Shape is one of its members, or one of its patterns.
  void check(const Shape& shape, bool is_pattern) const;

  /// These three are as for trees, for a member or a pattern. A symbol's name is its place among
  /// those that are not hidden, from 1. A hidden one has the name 0.
  std::vector<std::uint32_t> ends(const Shape& shape) const;
  std::vector<std::int64_t> names(const Shape& shape) const;
  Shape mirror(const Shape& shape) const;

  /// A node of a pattern, in the one form that matching reads.
  struct Part {
    Node kind;                       // the edge above a symbol; or a blank, or a tree's true leaf
    std::size_t symbol;              // unless it is a blank
    std::vector<ChildOrder> orders;  // as from child_orders(), with the indices of parts
  };

  /// The parts of a pattern, in preorder. A run of arguments is a branch edge that goes down its
  /// list, or a blank if it ends the list.
  std::vector<Part> parts(const Shape& pattern) const;

  bool operator==(const Space& other) const { return (*this <=> other) == 0; }
  std::strong_ordering operator<=>(const Space& other) const;

 private:
  unsigned arity_;
  std::shared_ptr<const Signature> symbols_;
};

/// Throws std::invalid_argument unless they are equal.
void check_same_space(const Space& a, const Space& b);

}  // namespace treeavoid
