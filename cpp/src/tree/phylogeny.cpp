#include "treeavoid/tree/phylogeny.hpp"

#include <algorithm>
#include <stdexcept>

#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

/// For each node, the index of the first one after its subtree.
std::vector<std::size_t> ends_by_degrees(const std::vector<std::uint32_t>& degrees) {
  std::vector<std::size_t> ends(degrees.size());
  for (std::size_t node = degrees.size(); node-- > 0;) {
    ends[node] = node + 1;
    for (std::uint32_t i = 0; i < degrees[node]; ++i) ends[node] = ends[ends[node]];
  }
  return ends;
}

}  // namespace

std::string Phylogeny::fault_as_tree() const {
  if (!is_rooted) return "is unrooted";
  const std::uint32_t most = std::ranges::max(degrees);
  return most > 2 ? "has a node with " + std::to_string(most) + " children" : "";
}

Shape Phylogeny::tree() const {
  if (const std::string fault = fault_as_tree(); !fault.empty()) {
    throw std::invalid_argument("a rooted binary tree is needed, but this phylogeny " + fault);
  }
  Shape shape{2, {}};
  for (const std::uint32_t degree : degrees) {
    shape.nodes.push_back(degree == 0 ? Node::blank : Node::child);
  }
  return shape;
}

std::vector<std::uint32_t> Clade::members(std::size_t leaves) const {
  std::vector<std::uint32_t> found;
  const auto add = [&](std::uint32_t from, std::size_t to) {
    for (std::uint32_t leaf = from; leaf < to; ++leaf) found.push_back(leaf);
  };
  add(is_outside ? 0 : first, is_outside ? first : end);
  if (is_outside) add(end, leaves);
  return found;
}

std::vector<Clade> subtrees(const Phylogeny& phylogeny) {
  const auto& degrees = phylogeny.degrees;
  const auto ends = ends_by_degrees(degrees);
  std::vector<std::uint32_t> leaves_before{0};
  for (const std::uint32_t degree : degrees) {
    leaves_before.push_back(leaves_before.back() + (degree == 0));
  }
  std::vector<Clade> all;
  for (std::size_t node = 0; node < degrees.size(); ++node) {
    const std::uint32_t end = leaves_before[ends[node]];
    const std::int64_t top =
        degrees[node] == 0 ? -std::int64_t{end} : leaves_before[ends[node + 1]];
    all.push_back({leaves_before[node], end, false, top});
  }
  return all;
}

CladeFinder::CladeFinder(const Phylogeny& pattern) : leaves_(pattern.leaves()) {
  kinds_[{}] = 0;
  std::vector<Kind> finished;  // the kinds of the subtrees that wait for their parent
  for (std::size_t node = pattern.degrees.size(); node-- > 0;) {
    std::vector<Kind> children(finished.end() - pattern.degrees[node], finished.end());
    finished.resize(finished.size() - children.size());
    std::ranges::sort(children);
    wanted_ = kinds_.try_emplace(children, static_cast<Kind>(kinds_.size())).first->second;
    finished.push_back(wanted_);
  }
}

CladeFinder::Kind CladeFinder::kind_of(std::vector<Kind>& children) const {
  std::ranges::sort(children);
  const auto found = kinds_.find(children);
  return found == kinds_.end() ? foreign : found->second;
}

std::vector<Clade> CladeFinder::find(const Phylogeny& phylogeny) const {
  const auto& degrees = phylogeny.degrees;
  poll(8 * degrees.size());
  const auto ends = ends_by_degrees(degrees);
  const auto below = subtrees(phylogeny);
  const auto leaves_below = [&](std::size_t node) { return below[node].end - below[node].first; };
  std::vector<Clade> found;
  std::vector<Kind> inside(degrees.size(), foreign), children;
  const auto list_children = [&](std::size_t parent, std::size_t but) {
    children.clear();
    for (std::size_t child = parent + 1; child < ends[parent]; child = ends[child]) {
      if (child != but) children.push_back(inside[child]);
    }
  };

  // Only the root is below no edge. The one leaf of a tree without edges is a clade all the same.
  const bool root_is_clade = phylogeny.is_rooted || degrees.size() == 1;
  for (std::size_t node = degrees.size(); node-- > 0;) {
    if (leaves_below(node) > leaves_) continue;
    list_children(node, 0);
    inside[node] = kind_of(children);
    if (inside[node] == wanted_ && (node > 0 || root_is_clade)) found.push_back(below[node]);
  }

  // The other side of the edge above a node consists of its siblings and its parent's other side.
  std::vector<Kind> outside(phylogeny.is_rooted ? 0 : degrees.size(), foreign);
  for (std::size_t parent = 0; parent < outside.size(); ++parent) {
    for (std::size_t node = parent + 1; node < ends[parent]; node = ends[node]) {
      if (phylogeny.leaves() - leaves_below(node) > leaves_) continue;
      poll(degrees[parent]);
      list_children(parent, node);
      if (parent > 0) children.push_back(outside[parent]);
      // The two edges of a root with two children are one, and both its sides are found above.
      const bool is_found_above = children.size() == 1;
      outside[node] = is_found_above ? children[0] : kind_of(children);
      if (outside[node] == wanted_ && !is_found_above) {
        found.push_back({below[node].first, below[node].end, true, below[parent].top});
      }
    }
  }
  std::ranges::stable_sort(found, {}, [](const Clade& clade) {
    return !clade.is_outside ? clade.first : clade.first > 0 ? 0 : clade.end;
  });
  return found;
}

}  // namespace treeavoid
