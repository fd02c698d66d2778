// Trees of species, with nodes of any degree and perhaps without a root, and their clades.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

/// A tree whose leaves may have names. An unrooted tree is stored as if the node at which its text
/// starts were the root.
struct Phylogeny {
  std::vector<std::uint32_t> degrees;  // the numbers of children, in preorder; none is 1
  bool is_rooted = true;

  std::size_t leaves() const { return name_ends_.size(); }
  bool has_names() const { return !names_.empty(); }

  /// The name of a leaf, which may be empty. The leaves are numbered from 0.
  std::string_view name(std::size_t leaf) const {
    const std::size_t start = leaf == 0 ? 0 : name_ends_[leaf - 1];
    return std::string_view(names_).substr(start, name_ends_[leaf] - start);
  }

  void add_leaf(std::string_view leaf_name) {
    degrees.push_back(0);
    name_ends_.push_back(names_.append(leaf_name).size());
  }

  /// Says why this is no rooted binary tree, as in "is unrooted". The text is empty if it is one.
  std::string fault_as_tree() const;

  /// Throws std::invalid_argument unless it is rooted and binary.
  Shape tree() const;

 private:
  std::string names_;
  std::vector<std::size_t> name_ends_;
};

/// A clade as a set of leaves: those from `first` to before `end`, or with `is_outside` all the
/// others. The latter is the far side of an edge in an unrooted tree.
struct Clade {
  std::uint32_t first, end;
  bool is_outside;

  /// The name of the clade's top node. As in a binary tree, an inner node is named by the number of
  /// the leaves up to the end of its first child, and the i-th leaf by -i.
  std::int64_t top;

  /// The clade's leaves in increasing order, in a phylogeny with so many leaves.
  std::vector<std::uint32_t> members(std::size_t leaves) const;
};

/// The clade below each node, in preorder.
std::vector<Clade> subtrees(const Phylogeny& phylogeny);

/// Finds the clades that have one shape, whatever the order of children.
class CladeFinder {
 public:
  /// The pattern is taken as rooted where it is written.
  explicit CladeFinder(const Phylogeny& pattern);

  /// The matching clades, in the order of their first leaves. In an unrooted tree, each side of an
  /// edge is a clade. O(n log k + k^2 log k) for n leaves in the tree and k in the pattern.
  std::vector<Clade> find(const Phylogeny& phylogeny) const;

 private:
  // A *kind* numbers an unordered shape that occurs within the pattern. The kind of a leaf is 0,
  // and all shapes that do not occur are `foreign`.
  using Kind = std::int32_t;
  static constexpr Kind foreign = -1;

  Kind kind_of(std::vector<Kind>& children) const;

  std::map<std::vector<Kind>, Kind> kinds_;  // by the sorted kinds of the children
  Kind wanted_ = 0;
  std::size_t leaves_;
};

}  // namespace treeavoid
