#include "treeavoid/tree/space.hpp"

#include <algorithm>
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

/// A path leaves its first step by some argument for good. The arguments before that one lead down
/// by one, and those after it are bare ends.
Grammar grammar_of_paths(const Signature& signature) {
  enum Sort : Grammar::Sort { to_the_end, one_down, bare_end, sorts };
  const std::size_t end = signature.size() - 1;
  Grammar paths{sorts, {{to_the_end, end, {}}, {bare_end, end, {}}}};
  for (std::size_t step = 0; step < end; ++step) {
    const unsigned arity = signature[step].arity;
    paths.rules.push_back({one_down, step, std::vector<Grammar::Sort>(arity, one_down)});
    for (unsigned slot = 0; slot < arity; ++slot) {
      if (slot + 1 < arity && signature[end].role == Role::end_at_0) continue;
      std::vector<Grammar::Sort> arguments(slot, one_down);
      arguments.push_back(to_the_end);
      arguments.resize(arity, bare_end);
      paths.rules.push_back({to_the_end, step, std::move(arguments)});
    }
  }
  return paths;
}

/// The mirror image of a term or a pattern that has lists.
Shape mirror_with_lists(std::span<const std::uint8_t> term, const Signature& signature) {
  const auto ends = subterm_ends(term, signature);
  struct Piece {
    std::uint32_t place;
    bool is_subterm;  // or else a single number, which is copied
  };
  Symbols image;
  for (std::vector<Piece> pending{{0, true}}; !pending.empty();) {
    const auto [place, is_subterm] = pending.back();
    pending.pop_back();
    image.push_back(term[place]);
    if (!is_subterm) continue;
    // The pieces are pushed from the first, and so come back from the last.
    if (term[place] >= run_mark || signature[term[place]].role != Role::variadic) {
      for (std::uint32_t child = place + 1; child < ends[place]; child = ends[child]) {
        pending.push_back({child, true});
      }
      continue;
    }
    const std::uint32_t end_of_list = ends[place] - 1;
    pending.push_back({end_of_list, false});
    for (std::uint32_t at = place + 1; at < end_of_list;) {
      const bool is_link = term[at] != run_mark;
      if (is_link) pending.push_back({at + 1, true});
      pending.push_back({at, false});
      at = is_link ? ends[at + 1] : at + 1;
    }
  }
  return shape_of(image);
}

}  // namespace

Space::Space(unsigned arity) : arity_(arity), symbols_(symbols_of_trees(arity)) {}

Space::Space(Signature signature)
    : arity_(0), symbols_(std::make_shared<const Signature>(std::move(signature))) {
  check_symbols(*symbols_);
}

unsigned Space::widest() const { return std::ranges::max(*symbols_, {}, &Symbol::arity).arity; }

Grammar Space::grammar() const {
  if (has_paths(*symbols_)) return grammar_of_paths(*symbols_);
  constexpr Grammar::Sort term = 0;  // and the lists of a link have the sort of its number
  Grammar all{size()};
  for (std::size_t number = 0; number < visible_symbols(*symbols_); ++number) {
    const Symbol& symbol = (*this)[number];
    if (symbol.role != Role::variadic) {
      all.rules.push_back({term, number, std::vector(symbol.arity, term)});
      continue;
    }
    const Grammar::Sort list = symbol.link;
    all.rules.push_back({term, number, {list}});
    all.rules.push_back({list, symbol.link, {term, list}});
    all.rules.push_back({list, visible_symbols(*symbols_), {}});
  }
  return all;
}

unsigned Space::lift(std::size_t symbol, unsigned slot) const {
  if (has_paths(*symbols_)) return (*this)[symbol].arity - 1 - slot;
  const Role role = (*this)[symbol].role;
  const bool is_list = role == Role::variadic || (role == Role::link && slot == 1);
  return is_list ? 0 : 1;
}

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
  std::vector<std::int64_t> places;
  std::int64_t last = 0;
  for (const std::uint8_t number : numbers_of(shape)) {
    const bool has_name = number == blank_mark || (number < size() && !(*this)[number].is_hidden());
    places.push_back(has_name ? ++last : 0);
  }
  return places;
}

Shape Space::mirror(const Shape& shape) const {
  if (has_paths(*symbols_)) throw std::invalid_argument("a path is not mirrored as a term");
  return has_hidden_symbols() ? mirror_with_lists(numbers_of(shape), *symbols_)
                              : mirror_by_ends(shape, ends(shape));
}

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
    if (number == below_mark || number == run_mark) {
      edge = number == run_mark ? Node::branch : Node::descendant;
      continue;
    }
    if (!open.empty()) {
      Part& parent = found[open.back()];
      parent.orders[0].push_back(static_cast<std::uint32_t>(found.size()));
      if (parent.orders[0].size() == (*this)[parent.symbol].arity) open.pop_back();
    }
    if (number == blank_mark || (edge == Node::branch && (*this)[number].role == Role::end)) {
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
