// Trees and patterns of any arity, and the words in which the core speaks of them.
//
// - A *node* is a vertex or a leaf. In a tree of arity m each *vertex* has m children, whose places
//   are its *slots*, from 0. A *leaf* is an empty subtree. The *size* is the number of vertices.
// - A *shape* is a tree or a pattern, stored as one byte for each node, in preorder.
// - A tree is also a search tree, in which a vertex holds m - 1 *keys*, one in each gap between its
//   subtrees. The keys, or *labels*, are 1, 2, ... from the left. The *preorder* of a tree is the
//   list of its keys that preorder() gives.
// - A pattern *sits* at a node of a tree if it has a match whose root is that node.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace treeavoid {

/// A node of a tree or a pattern. A vertex is named by the edge above it; a root counts as `child`.
/// If the edge leaves the parent by slot i, then the vertex must match:
/// - `descendant`: any vertex in the i-th subtree of the parent's match;
/// - `child`: the i-th child of the parent's match;
/// - `branch`: a vertex on the path that starts at that child and always goes on by slot i.
///
/// A `blank` matches any subtree. A `leaf`, also called a *true leaf*, matches only the empty one.
enum class Node : std::uint8_t { descendant = 0, child = 1, branch = 2, blank = 3, leaf = 4 };

constexpr bool is_vertex(Node node) { return node <= Node::branch; }
constexpr unsigned max_arity = 255;

/// A tree or a pattern, as all its arity * size + 1 nodes in preorder. A tree holds only `child`
/// and `blank`. A Shape of arity 0 holds a term instead (see shape_of() in term.hpp).
struct Shape {
  unsigned arity = 2;
  std::vector<Node> nodes{Node::blank};

  std::size_t size() const { return nodes.size() / arity; }
  bool operator==(const Shape&) const = default;
};

/// A pattern is *unordered* if the children of each vertex may match in any order. Such a pattern
/// has no branch edge, so the value `branch` is free to mark it at the root.
constexpr Node unordered_root = Node::branch;
inline bool is_unordered(const Shape& pattern) { return pattern.nodes[0] == unordered_root; }

/// The number of a key, from 1.
using Label = std::uint32_t;

/// Throws std::invalid_argument unless 2 <= arity <= max_arity.
void check_arity(long long arity);

/// Throws std::invalid_argument unless the two arities are equal.
void check_same_arity(unsigned a, unsigned b);

/// Throws LimitError unless trees of this size are within the limits. Returns their number of keys.
Label checked_keys(std::uint64_t size, unsigned arity);

/// Throws std::invalid_argument unless the nodes form one tree.
void check_shape(const Shape& shape);

/// Lists the keys in the order key 1, subtree 1, key 2, subtree 2, ..., last subtree. O(n). This is
/// the preorder of the binary tree in which each vertex is a right path of its keys.
std::vector<Label> preorder(const Shape& shape);

/// The inverse of preorder(). Throws std::invalid_argument, with the cause, if there is none. O(n).
Shape from_preorder(std::span<const Label> labels, unsigned arity);

/// For each node, the index just past its subtree. O(n).
std::vector<std::uint32_t> subtree_ends(const Shape& shape);

/// The *name* of each node, by which users refer to it. The name of a vertex is its first key, and
/// the leaves are -1, -2, ... from the left.
std::vector<std::int64_t> node_names(const Shape& shape);

/// The indices of a node's children, in one order.
using ChildOrder = std::vector<std::uint32_t>;

/// For each node of a pattern, the orders in which its children may match. The order in which they
/// are written comes first. Orders that only exchange equal subpatterns count once. A leaf has
/// none.
std::vector<std::vector<ChildOrder>> child_orders(const Shape& pattern);

/// The mirror image, in which each vertex has its children in reverse order. O(n). The second form
/// takes the ends of the subtrees from the caller, and so serves for terms too.
Shape mirror(const Shape& shape);
Shape mirror_by_ends(const Shape& shape, const std::vector<std::uint32_t>& subtree_ends);

/// Tests the conditions (i), (ii) and (iii') under which Gregor, Muetze and Namrata call a pattern
/// friendly (Sections 4.2 and 9). Returns null if it is friendly, and otherwise a clause for an
/// error message that says which condition fails.
const char* unfriendliness(const Shape& pattern);
inline bool is_friendly(const Shape& pattern) { return unfriendliness(pattern) == nullptr; }

}  // namespace treeavoid
