#include "unknown_tree.hpp"

#include <algorithm>

namespace treeavoid {

Side::Side(const std::vector<Shape>& shapes) : patterns(shapes.begin(), shapes.end()) {
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const auto& [shape, ends] = patterns[i];
    auto& own = bits.emplace_back(shape.nodes.size());
    for (std::uint32_t parent = 0; parent < ends.size(); ++parent) {
      unsigned slot = 0;
      for (std::uint32_t node = parent + 1; node < ends[parent]; node = ends[node], ++slot) {
        if (shape.nodes[node] != Node::descendant && shape.nodes[node] != Node::branch) continue;
        traits.push_back({i, node, slot});
        own[node] = static_cast<unsigned>(traits.size());
      }
    }
  }
}

UnknownTree::UnknownTree(const Rule& rule, const Side& source, const Side& target,
                         const Claims& claims, Cases& cases)
    : rule_(rule),
      arity_(rule.p.arity),
      source_(source),
      target_(target),
      claims_(claims),
      cases_(cases) {}

void UnknownTree::reset() {
  parts_.assign(1, {});
  links_.clear();
  is_too_deep_ = false;
  make_vertex(root);
}

std::size_t UnknownTree::choose(std::size_t count) {
  if (cases_.is_at_new_choice() && is_contradictory()) cases_.drop();
  return cases_.choose(count);
}

void UnknownTree::make_vertex(Part part) {
  parts_[part].kind = Kind::vertex;
  parts_[part].children = static_cast<std::uint32_t>(links_.size());
  for (unsigned slot = 0; slot < arity_; ++slot) {
    links_.push_back(static_cast<Part>(parts_.size()));
    parts_.emplace_back();
  }
}

bool UnknownTree::is_vertex(Part part) {
  if (parts_[part].kind == Kind::unknown) {
    const auto known = parts_[part].traits;
    if (known ? (*known & 1) != 0 : choose(2) == 1) {
      make_vertex(part);
    } else {
      parts_[part].kind = Kind::empty;
    }
  }
  return parts_[part].kind == Kind::vertex;
}

// The rule

bool UnknownTree::matches(const Shape& side, Part part, std::vector<Part>& subtrees) {
  subtrees.clear();
  std::vector<Part> pending{part};
  for (const Node node : side.nodes) {
    part = pending.back();
    pending.pop_back();
    if (!treeavoid::is_vertex(node)) {
      subtrees.push_back(part);
    } else if (is_vertex(part)) {
      for (unsigned slot = arity_; slot-- > 0;) pending.push_back(child(part, slot));
    } else {
      return false;
    }
  }
  return true;
}

UnknownTree::Part UnknownTree::build(const Shape& side, std::size_t& node, const Part*& subtree) {
  if (!treeavoid::is_vertex(side.nodes[node++])) return *subtree++;
  const auto children = static_cast<std::uint32_t>(links_.size());
  links_.resize(children + arity_);
  for (unsigned slot = 0; slot < arity_; ++slot) {
    const Part below = build(side, node, subtree);
    links_[children + slot] = below;
  }
  parts_.push_back({.kind = Kind::vertex, .is_original = false, .children = children});
  return static_cast<Part>(parts_.size() - 1);
}

UnknownTree::Part UnknownTree::rewritten(Part part) {
  if (const auto known = parts_[part].rewritten) return *known;
  Part result = part;
  std::vector<Part> subtrees;
  const bool from_q = matches(rule_.q, part, subtrees);
  if (from_q || (rule_.both && matches(rule_.p, part, subtrees))) {
    std::vector<Part> moved(subtrees.size());
    for (std::size_t in_p = 0; in_p < moved.size(); ++in_p) {
      const auto in_q = static_cast<std::size_t>(rule_.permutation[in_p]);
      moved[from_q ? in_p : in_q] = subtrees[from_q ? in_q : in_p];
    }
    std::size_t node = 0;
    const Part* subtree = moved.data();
    result = build(from_q ? rule_.p : rule_.q, node, subtree);
  }
  parts_[part].rewritten = result;
  return result;
}

bool UnknownTree::is_changed_on_the_way_back(Part part) {
  std::vector<Part> subtrees;
  return !rule_.both && matches(rule_.p, part, subtrees) && !matches(rule_.q, part, subtrees);
}

// Patterns

bool UnknownTree::sits(const Side& side, std::size_t pattern, std::uint32_t node, Part part) {
  const auto& [shape, ends] = side.patterns[pattern];
  if (shape.nodes[node] == Node::blank) return true;
  if (shape.nodes[node] == Node::leaf) return !is_vertex(part);
  if (!is_vertex(part)) return false;
  const bool in_image = &side == &target_;
  unsigned slot = 0;
  for (std::uint32_t below = node + 1; below < ends[node]; below = ends[below], ++slot) {
    if (shape.nodes[below] == Node::blank) continue;
    const Part subtree = in_image ? next(part, slot) : child(part, slot);
    const unsigned bit = side.bits[pattern][below];
    if (bit == 0 ? !sits(side, pattern, below, subtree)
                 : ((in_image ? image_traits(subtree) : traits(subtree)) >> bit & 1) == 0) {
      return false;
    }
  }
  return true;
}

Traits UnknownTree::computed_traits(const Side& side, Part part) {
  if (!is_vertex(part)) return 0;
  Traits found = 1;
  for (unsigned bit = 1; bit <= side.traits.size(); ++bit) {
    const auto [pattern, node, own_slot] = side.traits[bit - 1];
    const bool on_branch = side.patterns[pattern].shape.nodes[node] == Node::branch;
    bool has = false;
    for (unsigned slot = 0; slot < arity_ && !has; ++slot) {
      if (on_branch && slot != own_slot) continue;
      has =
          (&side == &target_ ? image_traits(next(part, slot)) : traits(child(part, slot))) >> bit &
          1;
    }
    found |= Traits{has || sits(side, pattern, node, part)} << bit;
  }
  return found;
}

/// A smaller avoider has the traits of some claim.
Traits UnknownTree::traits(Part part) {
  if (const auto known = parts_[part].traits) return *known;
  Traits found = 0;
  if (!parts_[part].is_original || part == root) {
    found = computed_traits(source_, part);
  } else if (parts_[part].kind != Kind::empty) {
    found = std::next(claims_.begin(), static_cast<std::ptrdiff_t>(choose(claims_.size())))->first;
  }
  parts_[part].traits = found;
  return found;
}

Traits UnknownTree::image_traits(Part part) {
  if (const auto known = parts_[part].image_traits) return *known;
  Traits found = 0;
  if (avoids_source(part)) {
    const auto claim = claims_.find(traits(part));
    if (claim == claims_.end()) {
      cases_.drop();
    } else {
      found = claim->second[choose(claim->second.size())];
    }
  } else if (depth_ == deepest) {
    is_too_deep_ = true;
  } else {
    ++depth_;
    found = computed_traits(target_, part);
    --depth_;
  }
  parts_[part].image_traits = found;
  return found;
}

bool UnknownTree::avoids_source(Part part) {
  if (parts_[part].is_original) return true;
  for (unsigned slot = 0; slot < arity_; ++slot) {
    if (!avoids_source(child(part, slot))) return false;
  }
  return !sits(source_, 0, 0, part);
}

void UnknownTree::assume_source_occurs(Part part) {
  std::vector<Part> places;
  for (std::vector<Part> pending{part}; !pending.empty();) {
    part = pending.back();
    pending.pop_back();
    if (parts_[part].is_original) continue;
    places.push_back(part);
    for (unsigned slot = 0; slot < arity_; ++slot) pending.push_back(child(part, slot));
  }
  if (places.empty() || !sits(source_, 0, 0, places[choose(places.size())])) cases_.drop();
}

// What is known

UnknownTree::Truth UnknownTree::is_known_to_sit(std::size_t pattern, std::uint32_t node,
                                                Part part) const {
  const auto& [shape, ends] = source_.patterns[pattern];
  if (shape.nodes[node] == Node::blank) return Truth::yes;
  const Truth has_vertex = is_known_to_have(0, part, true);
  if (shape.nodes[node] == Node::leaf) {
    if (has_vertex == Truth::perhaps) return Truth::perhaps;
    return has_vertex == Truth::no ? Truth::yes : Truth::no;
  }
  if (parts_[part].kind != Kind::vertex) return std::min(has_vertex, Truth::perhaps);
  Truth all = Truth::yes;
  unsigned slot = 0;
  for (auto below = node + 1; below < ends[node] && all != Truth::no; below = ends[below], ++slot) {
    const unsigned bit = source_.bits[pattern][below];
    all = std::min(all, bit == 0 ? is_known_to_sit(pattern, below, child(part, slot))
                                 : is_known_to_have(bit, child(part, slot), true));
  }
  return all;
}

UnknownTree::Truth UnknownTree::is_known_to_have(unsigned bit, Part part,
                                                 bool trust_own_traits) const {
  const Record& record = parts_[part];
  if (trust_own_traits && record.traits) return *record.traits >> bit & 1 ? Truth::yes : Truth::no;
  if (record.kind != Kind::vertex) return record.kind == Kind::empty ? Truth::no : Truth::perhaps;
  if (bit == 0) return Truth::yes;
  const auto [pattern, node, own_slot] = source_.traits[bit - 1];
  const bool on_branch = source_.patterns[pattern].shape.nodes[node] == Node::branch;
  Truth any = is_known_to_sit(pattern, node, part);
  for (unsigned slot = 0; slot < arity_ && any != Truth::yes; ++slot) {
    if (on_branch && slot != own_slot) continue;
    any = std::max(any, is_known_to_have(bit, child(part, slot), true));
  }
  return any;
}

bool UnknownTree::is_contradictory() const {
  for (Part part = 0; part < parts_.size(); ++part) {
    const Record& record = parts_[part];
    if (!record.is_original) continue;
    if (record.kind == Kind::vertex && is_known_to_sit(0, 0, part) == Truth::yes) return true;
    for (unsigned bit = 0; record.traits && bit <= source_.traits.size(); ++bit) {
      const Truth opposite = *record.traits >> bit & 1 ? Truth::no : Truth::yes;
      if (is_known_to_have(bit, part, false) == opposite) return true;
    }
  }
  return false;
}

bool UnknownTree::may_exist() {
  if (!source_.traits.empty()) {
    for (auto part = static_cast<Part>(parts_.size()); part-- > 1;) {
      if (parts_[part].is_original) traits(part);
    }
  }
  if (is_contradictory()) cases_.drop();
  return !cases_.is_dropped();
}

Shape UnknownTree::least() const {
  Shape tree{arity_, {}};
  for (std::vector<Part> pending{root}; !pending.empty();) {
    const Part part = pending.back();
    pending.pop_back();
    const bool vertex = parts_[part].kind == Kind::vertex;
    tree.nodes.push_back(vertex ? Node::child : Node::blank);
    for (unsigned slot = arity_; vertex && slot-- > 0;) pending.push_back(child(part, slot));
  }
  return tree;
}

}  // namespace treeavoid
