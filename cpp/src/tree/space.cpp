#include "treeavoid/tree/space.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace treeavoid {
namespace {

/// It owns nothing, so that copies of a Space of trees count no references.
std::shared_ptr<const Signature> symbols_of_trees(unsigned arity) {
  static const auto* const by_arity = [] {
    auto* all = new std::vector<Signature>;
    for (unsigned m = 0; m <= max_arity; ++m) all->push_back({{"vertex", m, 1}, {"empty", 0, 0}});
    return all;
  }();
  check_arity(arity);
  return {std::shared_ptr<void>(), &(*by_arity)[arity]};
}

}  // namespace

Space::Space(unsigned arity) : arity_(arity), symbols_(symbols_of_trees(arity)) {}

Space::Space(Signature signature)
    : arity_(0), symbols_(std::make_shared<const Signature>(std::move(signature))) {
  check_symbols(*symbols_);
}

unsigned Space::widest() const { return std::ranges::max(*symbols_, {}, &Symbol::arity).arity; }

std::strong_ordering Space::operator<=>(const Space& other) const {
  if (symbols_ == other.symbols_ || arity_ != other.arity_) return arity_ <=> other.arity_;
  if (*symbols_ == *other.symbols_) return std::strong_ordering::equal;
  return *symbols_ < *other.symbols_ ? std::strong_ordering::less : std::strong_ordering::greater;
}

void check_same_space(const Space& a, const Space& b) {
  if (a.is_trees() && b.is_trees()) check_same_arity(a.arity(), b.arity());
  if (a != b) throw std::invalid_argument("mixed signatures");
}

void Space::check(const Shape& shape, bool is_pattern) const {
  if (is_trees() != (shape.arity != 0)) throw std::invalid_argument("mixed trees and terms");
  if (is_trees()) return check_same_arity(arity_, shape.arity);
  check_term(numbers_of(shape), *symbols_, is_pattern);
}

std::vector<std::uint32_t> Space::ends(const Shape& shape) const {
  return is_trees() ? subtree_ends(shape) : subterm_ends(numbers_of(shape), *symbols_);
}

std::vector<std::int64_t> Space::names(const Shape& shape) const {
  if (is_trees()) return node_names(shape);
  std::vector<std::int64_t> places(shape.nodes.size());
  std::iota(places.begin(), places.end(), 1);
  return places;
}

Shape Space::mirror(const Shape& shape) const { return mirror_by_ends(shape, ends(shape)); }

std::vector<Space::Part> Space::parts(const Shape& pattern) const {
  check(pattern, true);
  std::vector<Part> found;
  if (is_trees()) {
    auto orders = child_orders(pattern);
    found.reserve(orders.size());
    for (const Node node : pattern.nodes) {
      found.push_back({node, symbol(node), std::move(orders[found.size()])});
    }
    return found;
  }
  std::vector<std::size_t> open;  // the symbols that still lack arguments
  Node edge = Node::child;
  for (const std::uint8_t number : numbers_of(pattern)) {
    if (number == below_mark) {
      edge = Node::descendant;
      continue;
    }
    if (!open.empty()) {
      Part& parent = found[open.back()];
      parent.orders[0].push_back(static_cast<std::uint32_t>(found.size()));
      if (parent.orders[0].size() == (*this)[parent.symbol].arity) open.pop_back();
    }
    if (number == blank_mark) {
      found.push_back({Node::blank, 0, {}});
    } else {
      if ((*this)[number].arity > 0) open.push_back(found.size());
      found.push_back({edge, number, {ChildOrder{}}});
    }
    edge = Node::child;
  }
  return found;
}

}  // namespace treeavoid
