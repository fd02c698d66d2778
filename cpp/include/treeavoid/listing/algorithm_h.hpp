// Algorithm S and Algorithm H as Gregor, Muetze and Namrata state them.
// They are the plain versions that SlideWalk is tested against. Algorithm H also lists the classes
// whose automaton is too large to build.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "treeavoid/listing/slide.hpp"
#include "treeavoid/tree/containment.hpp"

namespace treeavoid {

/// A test of whether a tree is in the class.
using Membership = std::function<bool(const Shape&)>;

/// A binary search tree on 1..n, in which each vertex is linked to its children and its parent.
class LinkedTree {
 public:
  /// Makes the right path, in which each vertex j + 1 is the right child of j.
  explicit LinkedTree(Label n);
  /// Throws std::invalid_argument unless the tree is binary.
  explicit LinkedTree(const Shape& tree);

  /// A vertex can rotate up if it is a right child, and down if it has a left child (Section 4.1).
  bool can_rotate(Label j, bool up) const;
  void rotate(Label j, bool up);
  Shape shape() const;

 private:
  std::vector<Label> left_, right_, parent_;  // the root is the right child of 0
};

/// Returns the tree after a slide. Throws std::invalid_argument, with the cause, if the tree has no
/// such slide.
Shape slid(const Shape& tree, Slide slide);

/// Algorithm S, "Greedy slides" (Section 4.2). Returns the preorders of the trees that it visits
/// from `start`, or nothing if `start` is not a member. It keeps all of them in memory.
std::vector<std::vector<Label>> algorithm_s(const Membership& is_member, const Shape& start);

/// Algorithm S for the trees of size n that avoid the patterns, starting from the right path.
std::vector<std::vector<Label>> algorithm_s(const Containment& patterns, Label n);

/// Algorithm H, "History-free minimal slides" (Section 4.6). It tests membership once for each
/// rotation. The class must be one for which slides_suffice().
class AlgorithmH {
 public:
  AlgorithmH(Membership is_member, Label n);
  AlgorithmH(std::shared_ptr<const Containment> patterns, Label n);

  /// Goes to the next tree; the first call goes to the first. Returns false if there is none.
  bool next();
  Label size() const { return n_; }
  std::vector<Label> preorder() const { return treeavoid::preorder(tree_.shape()); }
  Slide slide() const { return slide_; }

 private:
  Membership is_member_;
  Label n_;
  LinkedTree tree_;       // the paper's T
  std::vector<bool> up_;  // the paper's o: whether each vertex slides up next
  std::vector<Label> s_;  // the paper's s, whose last entry is the vertex that slides next
  Slide slide_;           // the slide that led to the current tree
  bool started_ = false;
};

}  // namespace treeavoid
