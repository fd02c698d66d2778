#include "treeavoid/series/cluster_system.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>
#include <utility>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/interner.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

using Number = std::uint32_t;
using Pair = std::array<Number, 2>;

/// Binary trees as numbers, where 0 is the empty tree.
class Overlays {
 public:
  Overlays() { of({dead, dead}); }

  Number of(Pair subtrees) { return trees_.number(subtrees.data()); }
  Pair subtrees(Number tree) const { return {trees_[tree][0], trees_[tree][1]}; }
  double bytes() const { return trees_.bytes(); }

  Number of(const Shape& shape) {
    std::vector<Number> waiting;
    for (std::size_t i = shape.nodes.size(); i-- > 0;) {
      if (!is_vertex(shape.nodes[i])) {
        waiting.push_back(0);
        continue;
      }
      const Number left = waiting.back();
      waiting.pop_back();
      waiting.back() = of({left, waiting.back()});
    }
    return waiting[0];
  }

  /// The tree with the vertices of both. It recurses no deeper than the pattern is.
  Number overlay(Number a, Number b) {
    if (a == 0 || a == b) return b;
    if (b == 0) return a;
    return of(overlay(subtrees(a), subtrees(b)));
  }
  Pair overlay(Pair a, Pair b) { return {overlay(a[0], b[0]), overlay(a[1], b[1])}; }

 private:
  Interner<Number> trees_{2};
};

Pair kinds_of(Pair factors, const std::vector<Number>& kind) {
  return {std::min(kind[factors[0]], kind[factors[1]]),
          std::max(kind[factors[0]], kind[factors[1]])};
}

/// The coarsest kinds of unknown whose equations agree. Their numbers depend on nothing else.
std::vector<Number> equal_unknowns(const std::vector<Cluster>& equations) {
  std::vector<Number> kind(equations.size(), 1);
  kind[0] = 0;
  std::vector<std::pair<std::array<Number, 5>, Number>> sorted;
  for (Number kinds = 0, before = dead; kinds != before;) {
    poll(32 * equations.size());
    sorted.clear();
    for (Number i = 1; i < equations.size(); ++i) {
      const Pair plain = kinds_of(equations[i].plain, kind),
                 marked = kinds_of(equations[i].marked, kind);
      sorted.push_back({{kind[i], plain[0], plain[1], marked[0], marked[1]}, i});
    }
    std::sort(sorted.begin(), sorted.end());
    before = std::exchange(kinds, 0);
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      if (i == 0 || sorted[i].first != sorted[i - 1].first) ++kinds;
      kind[sorted[i].second] = kinds;
    }
  }
  return kind;
}

}  // namespace

bool has_cluster_system(const Shape& pattern) {
  const auto is_plain = [](Node node) { return node == Node::child || node == Node::blank; };
  return pattern.arity == 2 && pattern.size() > 0 && std::ranges::all_of(pattern.nodes, is_plain);
}

std::vector<Cluster> clusters(const Shape& pattern) {
  if (!has_cluster_system(pattern)) {
    throw std::invalid_argument("the pattern has no cluster system");
  }
  Overlays trees;
  const Pair top = trees.subtrees(trees.of(pattern));
  Interner<Number> reached(1);
  const auto unknowns = [&](Pair both) {
    return Pair{reached.number(&both[0]), reached.number(&both[1])};
  };
  unknowns({0, 0});
  std::vector<Cluster> equations{{unknowns(top), {}}};
  while (equations.size() < reached.size()) {
    poll(pattern.nodes.size());
    require(Limit::memory, trees.bytes() + 400.0 * reached.size(), "the cluster system");
    const Pair below = trees.subtrees(*reached[static_cast<Number>(equations.size())]);
    equations.push_back({unknowns(below), unknowns(trees.overlay(below, top))});
  }
  return equations;
}

System cluster_system(const Shape& pattern) {
  const std::vector<Cluster> equations = clusters(pattern);
  const Pair factors = equations[0].plain;
  const std::vector<Number> kind = equal_unknowns(equations);
  std::vector<Cluster> merged(std::ranges::max(kind) + std::size_t{1});
  for (std::size_t i = 1; i < equations.size(); ++i) {
    merged[kind[i]] = {kinds_of(equations[i].plain, kind), kinds_of(equations[i].marked, kind)};
  }
  // Each product of two unknowns is one more, so that it is computed once.
  System system(merged.size() - 1);
  std::map<Pair, int> products;
  const auto product = [&](Pair both) {
    const int a = static_cast<int>(both[0]) - 1, b = static_cast<int>(both[1]) - 1;
    if (a < 0) return b;
    const auto [place, fresh] = products.emplace(both, static_cast<int>(system.size()));
    if (fresh) system.push_back({Term{.a = a, .b = b}});
    return place->second;
  };
  for (std::size_t i = 1; i < merged.size(); ++i) {
    const int plain = product(merged[i].plain), marked = product(merged[i].marked);
    system[i - 1] = {Term{.shift = 1, .a = plain}, Term{.shift = 1, .marks = 1, .a = marked}};
  }
  const int total = product(kinds_of(factors, kind));
  system.push_back({Term{.shift = 1, .a = total}});
  return system;
}

}  // namespace treeavoid
