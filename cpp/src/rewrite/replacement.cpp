#include "treeavoid/rewrite/replacement.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "treeavoid/automaton/regular_set.hpp"
#include "treeavoid/listing/lex_walk.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"
#include "treeavoid/tree/containment.hpp"

namespace treeavoid {
namespace {

constexpr int open_entry = -1;

/// A leaf of p or q that holds a subtree, and whose place a partial permutation leaves open.
struct Need {
  bool of_p;
  int leaf;
};

/// A tree in which subtrees can be moved. Vertices are numbered in preorder from 1; 0 is empty.
class Movable {
 public:
  explicit Movable(const Shape& tree) : arity_(tree.arity), links_((tree.size() + 1) * arity_) {
    std::uint32_t vertices = 0;
    for (pending_.assign(1, 0); const Node node : tree.nodes) {
      const std::uint32_t slot = pop();
      if (is_vertex(node)) push_slots(links_[slot] = ++vertices);
    }
  }

  Shape shape() {
    Shape tree{arity_, {}};
    tree.nodes.reserve(links_.size());
    for (pending_.assign(1, 0); !pending_.empty();) {
      const std::uint32_t vertex = links_[pop()];
      tree.nodes.push_back(vertex == 0 ? Node::blank : Node::child);
      if (vertex != 0) push_slots(vertex);
    }
    return tree;
  }

  std::optional<Need> replace(const Rule& rule, bool top_down) {
    const auto apply = [&](std::uint32_t vertex) -> std::optional<Need> {
      poll(rule.p.nodes.size());
      for (const bool from_p : {!top_down, top_down}) {
        if (matches(from_p ? rule.p : rule.q, vertex)) return rebuild(rule, from_p);
        if (!rule.both) break;
      }
      return std::nullopt;
    };
    if (!top_down) {  // a replacement keeps its root, and moves only vertices that come later
      for (auto vertex = static_cast<std::uint32_t>(links_.size() / arity_); --vertex > 0;) {
        if (const auto need = apply(vertex)) return need;
      }
      return std::nullopt;
    }
    for (std::vector<std::uint32_t> todo{links_[0]}; !todo.empty();) {
      const std::uint32_t vertex = todo.back();
      todo.pop_back();
      if (vertex == 0) continue;
      if (const auto need = apply(vertex)) return need;
      todo.insert(todo.end(), &links_[vertex * arity_], &links_[vertex * arity_] + arity_);
    }
    return std::nullopt;
  }

 private:
  std::uint32_t pop() {
    const std::uint32_t slot = pending_.back();
    pending_.pop_back();
    return slot;
  }

  void push_slots(std::uint32_t vertex) {
    for (unsigned slot = arity_; slot-- > 0;) pending_.push_back(vertex * arity_ + slot);
  }

  /// Collects the vertices of a copy at `root`, and the subtrees at its leaves.
  bool matches(const Shape& pattern, std::uint32_t root) {
    vertices_.clear();
    subtrees_.clear();
    pending_.clear();
    for (const Node node : pattern.nodes) {
      const std::uint32_t vertex = vertices_.empty() ? root : links_[pop()];
      if (!is_vertex(node)) {
        subtrees_.push_back(vertex);
      } else if (vertex == 0) {
        return false;
      } else {
        vertices_.push_back(vertex);
        push_slots(vertex);
      }
    }
    return true;
  }

  std::optional<Need> rebuild(const Rule& rule, bool from_p) {
    moved_.assign(subtrees_.size(), 0);
    for (std::size_t i = 0; i < moved_.size(); ++i) {
      if (rule.permutation[i] == open_entry) continue;
      const auto j = static_cast<std::size_t>(rule.permutation[i]);
      moved_[from_p ? j : i] = std::exchange(subtrees_[from_p ? i : j], 0);
    }
    for (std::size_t leaf = 0; leaf < subtrees_.size(); ++leaf) {
      if (subtrees_[leaf] != 0) return Need{from_p, static_cast<int>(leaf)};
    }
    std::size_t vertex = 0, leaf = 0;
    for (const Node node : (from_p ? rule.q : rule.p).nodes) {
      if (vertex > 0) links_[pop()] = is_vertex(node) ? vertices_[vertex] : moved_[leaf++];
      if (is_vertex(node)) push_slots(vertices_[vertex++]);
    }
    return std::nullopt;
  }

  unsigned arity_;
  std::vector<std::uint32_t> links_;  // the children of v from v * arity; the root is at 0
  std::vector<std::uint32_t> pending_, vertices_, subtrees_, moved_;
};

std::size_t leaves(const Shape& shape) { return shape.nodes.size() - shape.size(); }

void check_pair(const Shape& p, const Shape& q) {
  if (p.arity != q.arity || p.size() != q.size() || p.size() == 0) {
    throw std::invalid_argument("a rule needs two patterns of one arity and one size above 0");
  }
}

void check_rule(const Rule& rule) {
  check_pair(rule.p, rule.q);
  std::vector<int> sorted = rule.permutation;
  std::ranges::sort(sorted);
  bool fits = sorted.size() == leaves(rule.p);
  for (std::size_t i = 0; i < sorted.size(); ++i) fits &= sorted[i] == static_cast<int>(i);
  if (!fits) {
    throw std::invalid_argument("this is no permutation of the " + std::to_string(leaves(rule.p)) +
                                " leaves");
  }
}

/// A tree in preorder, with -1 for a vertex and a number for each leaf.
using Labelled = std::vector<int>;

/// What hangs from each leaf of p, and of q, in their intersection.
struct Overhangs {
  std::vector<Labelled> p, q;
};

Overhangs overhangs(const Shape& p, const Shape& q) {
  std::vector<Labelled> below[2];
  const Shape* shapes[2] = {&p, &q};
  const std::vector<std::uint32_t> ends[2] = {subtree_ends(p), subtree_ends(q)};
  int label = 0;
  for (std::size_t at[2] = {0, 0}; at[0] < p.nodes.size();) {
    if (is_vertex(p.nodes[at[0]]) && is_vertex(q.nodes[at[1]])) {
      ++at[0];
      ++at[1];
      continue;
    }
    const int shallow = is_vertex(p.nodes[at[0]]), deep = 1 - shallow;
    below[shallow].emplace_back();
    for (const std::size_t end = ends[deep][at[deep]]; at[deep] < end; ++at[deep]) {
      const bool vertex = is_vertex(shapes[deep]->nodes[at[deep]]);
      below[shallow].back().push_back(vertex ? -1 : label);
      if (!vertex) below[deep].push_back({label++});
    }
    ++at[shallow];
  }
  return {below[0], below[1]};
}

template <class Subtree>
Labelled filled(const Shape& shape, Subtree subtree) {
  Labelled tree;
  std::size_t leaf = 0;
  for (const Node node : shape.nodes) {
    const Labelled part = is_vertex(node) ? Labelled{-1} : subtree(leaf++);
    tree.insert(tree.end(), part.begin(), part.end());
  }
  return tree;
}

/// Calls test(tree) for the trees to `size` that contain `wanted`, smallest first, while it passes.
template <class Test>
bool all_containing(const Shape& wanted, Label size, Test test) {
  if (wanted.size() == 0) throw std::invalid_argument("the pattern must have a vertex");
  const auto containing = complement(with_copies({wanted}, wanted.arity, 0))->automaton();
  for (auto n = wanted.size(); n <= size; ++n) {
    LexWalk walk(containing, checked_keys(n, wanted.arity));
    while (walk.next()) {
      if (!test(from_preorder(walk.preorder(), wanted.arity))) return false;
    }
  }
  return true;
}

}  // namespace

Shape replace(const Shape& tree, const Rule& rule, bool top_down) {
  check_rule(rule);
  check_same_arity(tree.arity, rule.p.arity);
  Movable movable(tree);
  movable.replace(rule, top_down);
  return movable.shape();
}

bool rules_agree(const Rule& rule) {
  check_rule(rule);
  const Overhangs below = overhangs(rule.p, rule.q);
  const auto& to = rule.permutation;
  return filled(rule.p, [&](std::size_t i) { return below.q[static_cast<std::size_t>(to[i])]; }) ==
         filled(rule.q, [&](std::size_t j) {
           return below.p[static_cast<std::size_t>(std::ranges::find(to, static_cast<int>(j)) -
                                                   to.begin())];
         });
}

std::vector<std::vector<int>> agreeing_permutations(const Shape& p, const Shape& q) {
  check_pair(p, q);
  // The common image is the intersection again, so a leaf goes to one with the same overhang.
  const Overhangs below = overhangs(p, q);
  const auto alike = [](int a, int b) { return (a < 0) == (b < 0); };
  std::vector<std::vector<int>> found;
  Rule rule{p, q, {}, true};
  auto& chosen = rule.permutation;
  const auto extend = [&](const auto& self) -> void {
    poll(256);
    if (chosen.size() == below.p.size()) {
      if (rules_agree(rule)) found.push_back(chosen);
      require(Limit::memory, 128.0 * static_cast<double>(found.size()), "the list of rules");
      return;
    }
    for (int j = 0; j < static_cast<int>(below.q.size()); ++j) {
      if (std::ranges::count(chosen, j) > 0 ||
          !std::ranges::equal(below.p[chosen.size()], below.q[static_cast<std::size_t>(j)],
                              alike)) {
        continue;
      }
      chosen.push_back(j);
      self(self);
      chosen.pop_back();
    }
  };
  extend(extend);
  return found;
}

std::vector<std::vector<int>> one_rule_permutations(const Shape& p, const Shape& q, Label size) {
  check_pair(p, q);
  const Containment source({&p, 1}, p.arity), target({&q, 1}, q.arity);
  std::vector<Shape> trees;  // one that avoids both patterns stays as it is, and tests nothing
  all_containing(q, size, [&](const Shape& tree) {
    if (source.avoided_by(tree)) trees.push_back(tree);
    require(Limit::memory, static_cast<double>(trees.size() * (2 * tree.nodes.size() + 64)),
            "the trees to test");
    return true;
  });

  Rule rule{p, q, std::vector<int>(leaves(p), open_entry), false};
  std::optional<Need> need;
  const auto fails = [&](std::size_t index) {
    Movable down(trees[index]);
    if ((need = down.replace(rule, true))) return false;
    const Shape image = down.shape();
    if (!target.avoided_by(image)) return true;
    Movable up(image);
    return !(need = up.replace(rule, false)) && up.shape() != trees[index];
  };
  std::vector<std::size_t> killers;  // the trees that refuted most recently, which are tried first
  std::vector<std::vector<int>> found;
  auto& chosen = rule.permutation;
  const auto extend = [&](const auto& self, std::size_t index) -> void {
    poll(256);
    if (const auto killer = std::ranges::find_if(killers, fails); killer != killers.end()) {
      return void(std::rotate(killers.begin(), killer, killer + 1));
    }
    for (need.reset(); index < trees.size(); ++index) {
      if (fails(index)) {
        killers.resize(std::min<std::size_t>(killers.size(), 31));
        return void(killers.insert(killers.begin(), index));
      }
      if (need) break;
    }
    const auto open = std::ranges::find(chosen, open_entry);
    if (open == chosen.end()) {
      require(Limit::memory, 128.0 * static_cast<double>(found.size()), "the list of rules");
      return found.push_back(chosen);
    }
    const Need settled = need.value_or(Need{true, static_cast<int>(open - chosen.begin())});
    for (int other = 0; other < static_cast<int>(chosen.size()); ++other) {
      const auto i = static_cast<std::size_t>(settled.of_p ? settled.leaf : other);
      const int j = settled.of_p ? other : settled.leaf;
      if (chosen[i] != open_entry || std::ranges::count(chosen, j) > 0) continue;
      chosen[i] = j;
      self(self, index);
      chosen[i] = open_entry;
    }
  };
  extend(extend, 0);
  std::ranges::sort(found);
  return found;
}

bool carries(const Rule& rule, const Shape& source, const Shape& target, Label size) {
  check_rule(rule);
  check_same_arity(source.arity, rule.p.arity);
  const Containment wanted({&target, 1}, source.arity);
  return all_containing(source, size, [&](const Shape& tree) {
    Movable movable(tree);
    movable.replace(rule, true);
    return !wanted.avoided_by(movable.shape());
  });
}

}  // namespace treeavoid
