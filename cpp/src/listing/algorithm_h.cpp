#include "treeavoid/listing/algorithm_h.hpp"

#include <cstdlib>
#include <numeric>
#include <set>
#include <stdexcept>
#include <string>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// Rotates j until the tree is in the class again, which is a *minimal* slide (Section 4.2).
/// Returns the number of rotations, or 0 if none of them gives a member.
std::int32_t minimal_slide(LinkedTree& tree, const Membership& is_member, Label j, bool up) {
  for (std::int32_t steps = 1; tree.can_rotate(j, up); ++steps) {
    tree.rotate(j, up);
    if (is_member(tree.shape())) return steps;
  }
  return 0;
}

}  // namespace

LinkedTree::LinkedTree(Label n) : left_(n + 1), right_(n + 1), parent_(n + 1) {
  for (Label j = 1; j <= n; ++j) {
    right_[j - 1] = j;
    parent_[j] = j - 1;
  }
}

LinkedTree::LinkedTree(const Shape& tree)
    : left_(tree.size() + 1), right_(tree.size() + 1), parent_(tree.size() + 1) {
  if (tree.arity != 2) throw std::invalid_argument("rotations and slides are for binary trees");
  std::vector<Label> open;  // the vertices that may still get a right child, falling
  for (const Label v : preorder(tree)) {
    Label above = open.empty() ? 0 : open.back();
    for (; !open.empty() && open.back() < v; open.pop_back()) above = open.back();
    Label& link_from_above = above < v ? right_[above] : left_[above];
    link_from_above = v;
    parent_[v] = above;
    open.push_back(v);
  }
}

bool LinkedTree::can_rotate(Label j, bool up) const {
  return up ? parent_[j] != 0 && parent_[j] < j : left_[j] != 0;
}

void LinkedTree::rotate(Label j, bool up) {
  // `lower` takes the place of its parent `upper`. The subtree of `lower` whose keys lie between
  // the two passes to `upper`, which takes its place.
  const Label upper = up ? parent_[j] : j, lower = up ? j : left_[j];
  const Label above = parent_[upper];
  Label& link_to_upper = above < upper ? right_[above] : left_[above];
  Label& link_to_lower = up ? right_[upper] : left_[upper];
  Label& link_to_between = up ? left_[lower] : right_[lower];
  const Label between = link_to_between;
  link_to_upper = lower;
  parent_[lower] = above;
  link_to_lower = between;
  if (between != 0) parent_[between] = upper;
  link_to_between = upper;
  parent_[upper] = lower;
}

Shape LinkedTree::shape() const {
  Shape shape{2, {}};
  shape.nodes.reserve(2 * left_.size());
  std::vector<Label> pending;
  pending.reserve(left_.size());
  for (pending.push_back(right_[0]); !pending.empty();) {
    Label v = pending.back();
    pending.pop_back();
    for (; v != 0; v = left_[v]) {
      shape.nodes.push_back(Node::child);
      pending.push_back(right_[v]);
    }
    shape.nodes.push_back(Node::blank);
  }
  return shape;
}

Shape slid(const Shape& tree, Slide slide) {
  LinkedTree links(tree);
  const std::string vertex = "vertex " + std::to_string(slide.vertex);
  if (slide.vertex == 0 || slide.vertex > tree.size()) {
    throw std::invalid_argument("the tree has no " + vertex);
  }
  const bool up = slide.steps > 0;
  const std::int64_t rotations = std::abs(std::int64_t{slide.steps});
  for (std::int64_t done = 0; done < rotations; ++done) {
    if (!links.can_rotate(slide.vertex, up)) {
      const std::string when = done == 0 ? "" : " more than " + std::to_string(done);
      throw std::invalid_argument(vertex + " cannot go " + (up ? "up" : "down") + when +
                                  (up ? ": it is not a right child" : ": it has no left child"));
    }
    links.rotate(slide.vertex, up);
  }
  return links.shape();
}

std::vector<std::vector<Label>> algorithm_s(const Containment& patterns, Label n) {
  return algorithm_s([&](const Shape& tree) { return patterns.avoided_by(tree); },
                     LinkedTree(n).shape());
}

std::vector<std::vector<Label>> algorithm_s(const Membership& is_member, const Shape& start) {
  LinkedTree tree(start);
  const auto n = static_cast<Label>(start.size());
  if (!is_member(tree.shape())) return {};
  // S1. [Initialize]
  std::vector<std::vector<Label>> listing{preorder(tree.shape())};
  std::set<std::vector<Label>> visited{listing[0]};
  // S2. [Slide] Look for the largest vertex j whose minimal slide gives an unvisited tree.
  for (Label j = n; j > 0;) {
    std::vector<LinkedTree> unvisited;
    for (const bool up : {true, false}) {
      LinkedTree moved = tree;
      poll(n);
      if (minimal_slide(moved, is_member, j, up) && !visited.contains(preorder(moved.shape()))) {
        unvisited.push_back(moved);
      }
    }
    if (unvisited.size() > 1) break;  // the direction is ambiguous
    if (unvisited.empty()) {
      --j;
      continue;
    }
    require(Limit::memory, (8.0 * n + 128) * static_cast<double>(listing.size()), "Algorithm S");
    tree = unvisited[0];
    visited.insert(listing.emplace_back(preorder(tree.shape())));
    j = n;
  }
  return listing;
}

AlgorithmH::AlgorithmH(std::shared_ptr<const Containment> patterns, Label n)
    : AlgorithmH([patterns](const Shape& tree) { return patterns->avoided_by(tree); }, n) {}

AlgorithmH::AlgorithmH(Membership is_member, Label n)
    : is_member_(std::move(is_member)), n_(n), tree_(n), up_(n + 1, true), s_(n + 1) {
  // H1. [Initialize] The tree is the right path, every direction is up, and s[j] = j.
  std::iota(s_.begin(), s_.end(), Label{0});
}

bool AlgorithmH::next() {
  // H2. [Visit] The caller visits the current tree each time that this returns true.
  if (!started_) {
    started_ = is_member_(tree_.shape());
    return started_;
  }
  // H3. [Select vertex]
  const Label j = s_[n_];
  if (j <= 1) return false;
  // H4. [Slide] This works on a copy, since the test of membership may be interrupted.
  LinkedTree moved = tree_;
  const std::int32_t steps = minimal_slide(moved, is_member_, j, up_[j]);
  if (steps == 0) throw std::invalid_argument("slides do not suffice for this class");
  tree_ = std::move(moved);
  slide_ = {j, up_[j] ? steps : -steps};
  // H5. [Update o and s]
  s_[n_] = n_;
  if (!tree_.can_rotate(j, up_[j])) {
    up_[j] = !up_[j];
    s_[j] = s_[j - 1];
    s_[j - 1] = j - 1;
  }
  return true;
}

}  // namespace treeavoid
