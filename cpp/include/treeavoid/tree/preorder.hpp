// Computing from the leaves up on a preorder, without building the tree.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

/// A tree with at most so many keys is *small*: its labels fit in bytes.
constexpr std::size_t small_keys = 255;

/// Tests whether a number of keys is a multiple of arity - 1. A whole tree has such a number, and
/// the last few subtrees of a vertex with the keys between them do not.
class WholeTrees {
 public:
  explicit WholeTrees(unsigned arity) : inverse_(arity == 2 ? 0 : ~0ull / (arity - 1) + 1) {}

  /// Computes keys % (arity - 1) == 0 without a division. Modulo 2^64, the product below is less
  /// than inverse_ just for the multiples. For arity 2, inverse_ - 1 wraps, so that all pass.
  bool have(Label keys) const { return keys * inverse_ <= inverse_ - 1; }

 private:
  std::uint64_t inverse_;  // 2^64 / (arity - 1), rounded up
};

/// A range of leaves. They are numbered from 0, so key k stands between the leaves k - 1 and k.
struct Leaves {
  Label first, last;
};

/// Computes a value for a tree from the values of its parts, and checks the preorder on the way.
///
/// It reads the keys from the last. Each key joins its left part, which ends at the leaf before it,
/// with its right part, which starts at the leaf after it. The left part is either empty or the
/// part that was made last. So no stack is needed, and no branch depends on the tree.
class PreorderFold {
 public:
  using Value = std::uint32_t;

  PreorderFold(std::size_t keys, unsigned arity)
      : keys_(static_cast<Label>(keys)), whole_(arity), large_(keys > small_keys ? keys + 1 : 0) {}

  /// On entry `value` is the value of the empty tree, and on return that of the whole tree. Each
  /// key calls join(left, right, key), where an empty left subtree is passed as 0. Returns false if
  /// the labels are no preorder of a tree of this arity.
  template <class T, class Join>
  bool operator()(const T* labels, Value& value, Join join) {
    return whole_.have(1) ? run<true>(labels, value, join) : run<false>(labels, value, join);
  }

 private:
  struct Part {
    Value value;
    Label last_leaf;
  };

  template <bool Binary, class T, class Join>
  bool run(const T* labels, Value& value, Join join) {
    const Label keys = keys_;
    const WholeTrees whole = whole_;
    const Value empty = value;
    Part* const starting_at = large_.empty() ? small_ : large_.data();
    for (Label leaf = 0; leaf <= keys; ++leaf) starting_at[leaf] = {empty, leaf};
    Value newest = empty;
    Leaves leaves{keys, keys};
    Label faults = !whole.have(keys);
    for (Label i = keys; i-- > 0;) {
      if (std::uint64_t{labels[i]} - 1 >= keys) return false;  // the label 0 wraps around
      const Label key = static_cast<Label>(labels[i]), before = key - 1;
      const Label has_left = -Label{before >= leaves.first};  // all ones or all zeros
      faults |= has_left & (before ^ leaves.last);  // a left part must end just before the key
      const Part right = starting_at[key];
      leaves = {std::min(leaves.first, before), right.last_leaf};
      if constexpr (!Binary) faults |= !whole.have(before - leaves.first);
      const Value left = newest & has_left;
      newest = join(left, right.value, key);
      starting_at[leaves.first] = {newest, leaves.last};
    }
    value = newest;
    return faults == 0;
  }

  Label keys_;
  WholeTrees whole_;
  std::vector<Part> large_;
  Part small_[small_keys + 1];
};

inline bool is_preorder(std::span<const Label> labels, unsigned arity) {
  PreorderFold::Value nothing = 0;
  return PreorderFold(labels.size(), arity)(labels.data(), nothing, [](auto...) { return 0u; });
}

}  // namespace treeavoid
