// A *space* is the set of all objects of one kind, such as all binary trees. Those are its
// *members*, and a class is a subset of them.
#pragma once

#include <compare>
#include <memory>

#include "treeavoid/tree/grammar.hpp"
#include "treeavoid/tree/term.hpp"

namespace treeavoid {

/// A space is given by a list of symbols. It holds all terms of a signature, which may be lattice
/// paths, or all trees of an arity. The trees of arity m are the terms of two symbols: the vertex,
/// with m arguments and the weight 1, and the empty tree, a constant with the weight 0.
///
/// A Shape stores trees and terms differently. The methods here hide that difference.
class Space {
 public:
  static constexpr std::size_t vertex = 0, empty = 1;  // the symbols of trees

  /// The trees of an arity, or the terms of a signature. Throws std::invalid_argument if
  /// check_arity() or check_symbols() refuses the argument.
  Space(unsigned arity = 2);
  Space(Signature signature);

  const Signature& symbols() const { return *symbols_; }
  const Symbol& operator[](std::size_t symbol) const { return (*symbols_)[symbol]; }
  std::size_t size() const { return symbols_->size(); }

  /// The arity that its Shapes have: that of the trees, or 0 for terms.
  unsigned arity() const { return arity_; }
  bool is_trees() const { return arity_ != 0; }

  /// The largest arity of a symbol.
  unsigned widest() const;

  /// If there are hidden symbols (see Role), then not every tree of the symbols is a member. The
  /// grammar derives exactly those that are.
  bool has_hidden_symbols() const { return symbols_->back().is_hidden(); }
  Grammar grammar() const;

  /// How much higher than its symbol the argument in a slot stands. For trees and terms that is 1,
  /// except that a hidden list adds no height. For paths it is the height at which the argument
  /// starts, above the start of the step.
  unsigned lift(std::size_t symbol, unsigned slot) const;

  /// These two convert between the number of a symbol and the node that stands for it in a member.
  std::size_t symbol(Node node) const {
    return is_trees() ? (is_vertex(node) ? vertex : empty) : static_cast<std::size_t>(node);
  }
  Node node(std::size_t symbol) const {
    return is_trees() ? (symbol == vertex ? Node::child : Node::blank) : static_cast<Node>(symbol);
  }

  /// Throws std::invalid_argument unless the Shape is one of its members, or one of its patterns.
  void check(const Shape& shape, bool is_pattern) const;

  /// These three extend subtree_ends(), node_names() and mirror() to the members and patterns of
  /// any space. In a term, the name of a symbol is its place in preorder among the symbols that are
  /// not hidden, from 1. A hidden symbol has the name 0.
  std::vector<std::uint32_t> ends(const Shape& shape) const;
  std::vector<std::int64_t> names(const Shape& shape) const;
  Shape mirror(const Shape& shape) const;

  /// A *part* is a node of a pattern, in a form that is the same for trees and terms. A Matcher
  /// reads patterns only in this form.
  struct Part {
    Node kind;                       // the edge above a symbol; or a blank, or a tree's true leaf
    std::size_t symbol;              // unless it is a blank
    std::vector<ChildOrder> orders;  // as from child_orders(), with the indices of parts
  };

  /// The parts of a pattern, in preorder. A run of arguments, written `...`, becomes a branch edge
  /// that goes down its list, or a blank if it ends the list.
  std::vector<Part> parts(const Shape& pattern) const;

  bool operator==(const Space& other) const { return (*this <=> other) == 0; }
  std::strong_ordering operator<=>(const Space& other) const;

 private:
  unsigned arity_;
  std::shared_ptr<const Signature> symbols_;
};

/// Throws std::invalid_argument unless the two spaces are equal.
void check_same_space(const Space& a, const Space& b);

}  // namespace treeavoid
