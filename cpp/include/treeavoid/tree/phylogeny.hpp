// Trees of species, with nodes of any degree and perhaps without a root, and their clades.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

/// An unrooted one is held from the node at which its text starts.
struct Phylogeny {
  std::vector<std::uint32_t> degrees;  // the numbers of children, in preorder; none is 1
  bool is_rooted = true;

  std::size_t leaves() const { return name_ends_.size(); }
  bool has_names() const { return !names_.empty(); }

  /// That of a leaf, from 0. It may be empty.
  std::string_view name(std::size_t leaf) const {
    const std::size_t start = leaf == 0 ? 0 : name_ends_[leaf - 1];
    return std::string_view(names_).substr(start, name_ends_[leaf] - start);
  }

  void add_leaf(std::string_view leaf_name) {
    degrees.push_back(0);
    name_ends_.push_back(names_.append(leaf_name).size());
  }

  /// Why it is no rooted binary tree, as in "is unrooted". Empty if it is one.
  std::string fault_as_tree() const;

  /// Throws std::invalid_argument unless it is rooted and binary.
  Shape tree() const;

 private:
  std::string names_;
  std::vector<std::size_t> name_ends_;
};

/// The leaves from `first` to before `end`, or with `is_outside` all the others.
struct Clade {
  std::uint32_t first, end;
  bool is_outside;

  /// The number of its top node. As in a binary tree, an inner node has the number of the leaves up
  /// to the end of its first child, and the i-th leaf has -i.
  std::int64_t top;

  /// Its leaves, in rising order, among so many.
  std::vector<std::uint32_t> members(std::size_t leaves) const;
};

/// What is below each node, in preorder.
std::vector<Clade> subtrees(const Phylogeny& phylogeny);

/// Finds the clades that have one shape, whatever the order of children.
class CladeFinder {
 public:
  /// The pattern is taken as rooted where it is written.
  explicit CladeFinder(const Phylogeny& pattern);

  /// In the order of their first leaves. In an unrooted tree, each side of an edge is a clade.
  /// O(n log k + k^2 log k) for n leaves, and k in the pattern.
  std::vector<Clade> find(const Phylogeny& phylogeny) const;

 private:
  // The shapes within the pattern are numbered. A leaf is 0, and any other shape is `foreign`.
  using Kind = std::int32_t;
  static constexpr Kind foreign = -1;

  Kind kind_of(std::vector<Kind>& children) const;

  std::map<std::vector<Kind>, Kind> kinds_;  // by the sorted kinds of the children
  Kind wanted_ = 0;
  std::size_t leaves_;
};

}  // namespace treeavoid
