#include "treeavoid/tree/shape.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// Calls place(node index, slot, position in the preorder, key) for every key, in key order.
template <class Place>
void for_each_key(const Shape& shape, Place place) {
  struct Open {
    std::uint32_t node, slot;
    Label position;
  };
  std::vector<Open> open;  // vertices with a key to come
  Label positions = 0, leaves = 0;
  for (std::uint32_t i = 0; i < shape.nodes.size(); ++i) {
    if (is_vertex(shape.nodes[i])) {
      open.push_back({i, 0, positions++});
    } else if (!open.empty()) {
      Open& top = open.back();
      place(top.node, top.slot, top.position, ++leaves);
      if (++top.slot + 1 == shape.arity) {
        open.pop_back();
      } else {
        top.position = positions++;
      }
    }
  }
}

void check_permutation(std::span<const Label> labels) {
  std::vector<bool> seen(labels.size() + 1);
  for (const Label label : labels) {
    if (label == 0 || label > labels.size()) {
      throw std::invalid_argument("label " + std::to_string(label) + " is not between 1 and " +
                                  std::to_string(labels.size()) + ", the number of labels");
    }
    if (seen[label]) throw std::invalid_argument("label " + std::to_string(label) + " is repeated");
    seen[label] = true;
  }
}

}  // namespace

void check_arity(long long arity) {
  if (arity < 2 || arity > max_arity) {
    throw std::invalid_argument("arity must be between 2 and " + std::to_string(max_arity) +
                                ", not " + std::to_string(arity));
  }
}

void check_same_arity(unsigned a, unsigned b) {
  if (a != b) {
    throw std::invalid_argument("mixed arities: " + std::to_string(a) + " and " +
                                std::to_string(b));
  }
}

Label checked_keys(std::uint64_t size, unsigned arity) {
  require(Limit::tree_size, static_cast<double>(size), "the tree");
  const double nodes = static_cast<double>(size) * arity;
  if (nodes >= 0x1p31) throw LimitError("a tree must have fewer than 2^31 nodes");
  require(Limit::memory, 8 * nodes, "the tree");
  return static_cast<Label>(size * (arity - 1));
}

void check_shape(const Shape& shape) {
  check_arity(shape.arity);
  std::size_t vacant = 1, used = 0;
  for (; vacant > 0 && used < shape.nodes.size() && shape.nodes[used] <= Node::leaf; ++used) {
    vacant = vacant - 1 + (is_vertex(shape.nodes[used]) ? shape.arity : 0);
  }
  if (vacant > 0 || used < shape.nodes.size()) {
    throw std::invalid_argument("the nodes do not form a tree of arity " +
                                std::to_string(shape.arity));
  }
}

std::vector<Label> preorder(const Shape& shape) {
  std::vector<Label> labels(shape.size() * (shape.arity - 1));
  for_each_key(shape, [&](auto, auto, Label position, Label key) { labels[position] = key; });
  return labels;
}

Shape from_preorder(std::span<const Label> labels, unsigned arity) {
  check_permutation(labels);
  struct Open {
    Label key;
    unsigned slot;
  };
  std::vector<Open> open;  // keys whose left subtree is being read
  Shape shape{arity, {}};
  shape.nodes.reserve(labels.size() / (arity - 1) * arity + 1);
  Label done = 0;     // the keys up to here have their left subtree
  unsigned slot = 0;  // the slot of the next key within its vertex
  const auto close_below = [&](std::size_t label) {
    while (slot == 0 && !open.empty() && open.back().key < label) {
      shape.nodes.push_back(Node::blank);
      done = open.back().key;
      slot = (open.back().slot + 1) % (arity - 1);
      open.pop_back();
    }
    return open.empty() || open.back().key > label;
  };
  const auto misfit = [&] {
    return std::invalid_argument("the labels are not the keys of a tree of arity " +
                                 std::to_string(arity) + ", where each vertex has " +
                                 std::to_string(arity - 1));
  };
  for (const Label label : labels) {
    if (label < done) {
      throw std::invalid_argument("this is no preorder of a search tree: " + std::to_string(label) +
                                  " comes after " + std::to_string(done) +
                                  " and a larger label, which makes a 231");
    }
    if (!close_below(label)) throw misfit();
    if (slot == 0) shape.nodes.push_back(Node::child);
    open.push_back({label, slot});
    slot = 0;
  }
  if (!close_below(labels.size() + 1) || slot != 0) throw misfit();
  shape.nodes.push_back(Node::blank);
  return shape;
}

std::vector<std::uint32_t> subtree_ends(const Shape& shape) {
  std::vector<std::uint32_t> ends(shape.nodes.size());
  for (auto i = static_cast<std::uint32_t>(ends.size()); i-- > 0;) {
    ends[i] = i + 1;
    if (!is_vertex(shape.nodes[i])) continue;
    for (unsigned slot = 0; slot < shape.arity; ++slot) ends[i] = ends[ends[i]];
  }
  return ends;
}

std::vector<std::int64_t> node_names(const Shape& shape) {
  std::vector<std::int64_t> names(shape.nodes.size());
  std::int64_t leaves = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!is_vertex(shape.nodes[i])) names[i] = --leaves;
  }
  for_each_key(shape, [&](std::uint32_t node, std::uint32_t slot, auto, Label key) {
    if (slot == 0) names[node] = key;
  });
  return names;
}

Shape mirror(const Shape& shape) { return mirror_by_ends(shape, subtree_ends(shape)); }

Shape mirror_by_ends(const Shape& shape, const std::vector<std::uint32_t>& ends) {
  Shape image{shape.arity, {}};
  image.nodes.reserve(shape.nodes.size());
  for (std::vector<std::uint32_t> pending{0}; !pending.empty();) {
    const std::uint32_t node = pending.back();
    pending.pop_back();
    image.nodes.push_back(shape.nodes[node]);
    for (std::uint32_t child = node + 1; child < ends[node]; child = ends[child]) {
      pending.push_back(child);
    }
  }
  return image;
}

const char* unfriendliness(const Shape& pattern) {
  const auto& nodes = pattern.nodes;
  if (is_unordered(pattern)) return "that is defined for ordered patterns";
  if (pattern.arity != 2 || pattern.size() == 0 || std::ranges::count(nodes, Node::leaf) > 0) {
    return "that is defined for binary patterns with a vertex and no true leaf";
  }
  const auto ends = subtree_ends(pattern);
  std::uint32_t k = 0;
  for (; is_vertex(nodes[ends[k + 1]]); k = ends[k + 1]) {
    if (k != 0 && nodes[k] != Node::descendant) {
      return "an edge of its right spine, before the last, is no descendant edge (ii)";
    }
  }
  if (k == 0) return "its largest vertex is the root (i)";
  if (!is_vertex(nodes[k + 1])) return "its largest vertex has no child (i)";
  if (nodes[k] == Node::descendant || nodes[k + 1] != Node::child) return nullptr;
  return "its largest vertex has a child edge below it and no descendant edge above it (iii')";
}

}  // namespace treeavoid
