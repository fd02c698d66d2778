// Trees and patterns of any arity.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace treeavoid {

/// A node of a tree or a pattern. A vertex is named by the edge above it; a root counts as `child`.
/// A `blank` matches any subtree, a `leaf` only the empty one.
enum class Node : std::uint8_t { descendant = 0, child = 1, branch = 2, blank = 3, leaf = 4 };

constexpr bool is_vertex(Node node) { return node <= Node::branch; }
constexpr unsigned max_arity = 255;

/// All arity * size + 1 nodes in preorder. A tree holds only `child` and `blank`.
struct Shape {
  unsigned arity = 2;
  std::vector<Node> nodes{Node::blank};

  std::size_t size() const { return nodes.size() / arity; }
  bool operator==(const Shape&) const = default;
};

/// The root of a pattern whose children may sit in any order, at each vertex. Such a pattern has no
/// branch edge.
constexpr Node unordered_root = Node::branch;
inline bool is_unordered(const Shape& pattern) { return pattern.nodes[0] == unordered_root; }

/// A key of the search tree. A vertex holds arity - 1 keys, one in each gap between its subtrees.
using Label = std::uint32_t;

/// Throws std::invalid_argument unless 2 <= arity <= max_arity.
void check_arity(long long arity);

/// Throws std::invalid_argument unless they are equal.
void check_same_arity(unsigned a, unsigned b);

/// Throws LimitError unless trees of this size are within the limits. Returns their number of keys.
Label checked_keys(std::uint64_t size, unsigned arity);

/// Throws std::invalid_argument unless the nodes form one tree.
void check_shape(const Shape& shape);

/// The keys in the order key 1, subtree 1, key 2, subtree 2, ..., last subtree. O(n).
/// This is the preorder of the binary tree in which each vertex is a right path of its keys.
std::vector<Label> preorder(const Shape& shape);

/// The inverse of preorder(). Throws std::invalid_argument, with the cause, if there is none. O(n).
Shape from_preorder(std::span<const Label> labels, unsigned arity);

/// For each node, the index just past its subtree. O(n).
std::vector<std::uint32_t> subtree_ends(const Shape& shape);

/// The name of each node: a vertex has its first key, and the leaves are -1, -2, ... from the left.
std::vector<std::int64_t> node_names(const Shape& shape);

/// For each node of a pattern, the orders in which its children may sit, as their indices; its own
/// comes first. Orders that differ only by children that are alike count once. A leaf has none.
using ChildOrder = std::vector<std::uint32_t>;
std::vector<std::vector<ChildOrder>> child_orders(const Shape& pattern);

/// Left and right exchanged. O(n).
Shape mirror(const Shape& shape);
Shape mirror_by_ends(const Shape& shape, const std::vector<std::uint32_t>& subtree_ends);

/// Which of the conditions (i), (ii) and (iii') of Gregor, Muetze and Namrata (Sections 4.2 and 9)
/// the pattern breaks, as a clause; null if it is friendly.
const char* unfriendliness(const Shape& pattern);
inline bool is_friendly(const Shape& pattern) { return unfriendliness(pattern) == nullptr; }

}  // namespace treeavoid
