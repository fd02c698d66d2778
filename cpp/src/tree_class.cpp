#include "treeavoid/tree_class.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "treeavoid/listing/term_listing.hpp"
#include "treeavoid/series/series.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// Slides do without tables past these, each of which takes about a second to reach.
constexpr double slide_table_bytes = 128 << 20, slide_automaton_work = 1 << 29;

/// Theorem 3 of Gregor, Muetze and Namrata. docs/proofs.md extends it to branch edges, unless the
/// largest vertex has one both above and below it.
bool tame_by_theorem(const Shape& pattern) {
  if (!is_friendly(pattern)) return false;
  const auto ends = subtree_ends(pattern);
  std::uint32_t largest = 0;
  while (is_vertex(pattern.nodes[ends[largest + 1]])) largest = ends[largest + 1];
  return pattern.nodes[largest] != Node::branch || pattern.nodes[largest + 1] != Node::branch;
}

std::uint64_t size_of(const Shape& member, const Space& space) {
  // One loop would serve both kinds, but GCC 12 vectorises it wrongly, with -1 for the index 1.
  if (space.is_trees()) return member.size();
  std::uint64_t size = 0;
  for (const std::uint8_t number : numbers_of(member)) size += space[number].weight;
  return size;
}

}  // namespace

Order order_named(std::string_view name) {
  if (name == "auto") return Order::automatic;
  if (name == "slides") return Order::slides;
  if (name == "lex") return Order::lex;
  throw std::invalid_argument("order must be 'auto', 'slides' or 'lex', not '" + std::string(name) +
                              "'");
}

TreeClass::TreeClass(std::vector<Shape> patterns, const Space& space)
    : set_(with_copies(patterns, space, 0)) {
  if (space.is_trees()) avoided_ = std::move(patterns);
}

std::optional<Shape> TreeClass::smallest() const {
  std::optional<Shape> member = set_->smallest();
  if (!member || space().is_trees()) return member;
  const std::uint64_t size = size_of(*member, space());
  std::string row;
  try {
    row.resize(row_length(size));
  } catch (const std::invalid_argument&) {
    return member;  // with infinitely many terms of one size, none of them may be the first
  }
  listing(size)->rows(1, 1, row.data());
  Symbols term;
  term_in_row(Symbols(row.begin(), row.end()), space().symbols(), term);
  return shape_of(term);
}

/// The closure property passes to intersections, so a set often needs no automaton of its own.
bool TreeClass::has_only_tame_patterns() const {
  if (!avoided_ || !std::ranges::all_of(*avoided_, is_friendly)) return false;
  return std::ranges::all_of(*avoided_, [&](const Shape& pattern) {
    if (tame_by_theorem(pattern)) return true;
    return avoided_->size() > 1 && treeavoid::slides_suffice(avoiding_automaton({&pattern, 1}, 2));
  });
}

const char* TreeClass::slide_fault() const {
  if (has_paths(space().symbols())) return "they rotate the vertices of binary trees";
  if (!space().is_trees()) {
    return "they rotate the vertices of binary trees, and those of terms carry symbols";
  }
  if (arity() != 2) return "they are for binary trees";
  if (const std::lock_guard lock(mutex_); slide_fault_) return *slide_fault_;
  const char* fault = has_only_tame_patterns() ? nullptr : treeavoid::slide_fault(*automaton());
  const std::lock_guard lock(mutex_);
  slide_fault_ = fault;
  return fault;
}

Order TreeClass::resolve(Order order) const {
  if (order == Order::automatic) {
    try {
      const bool friendly = avoided_ && std::ranges::all_of(*avoided_, is_friendly);
      return friendly && slides_suffice() ? Order::slides : Order::lex;
    } catch (const LimitError&) {
      return Order::lex;
    }
  }
  if (order == Order::slides && !slides_suffice()) {
    const char* refusal = space().is_trees()             ? "slides do not suffice for this class: "
                          : has_paths(space().symbols()) ? "slides do not list paths: "
                                                         : "slides do not list terms: ";
    throw std::invalid_argument(refusal + std::string(slide_fault()) + "; use the order 'lex'");
  }
  return order;
}

std::shared_ptr<const SlideTables> TreeClass::slide_tables(
    std::optional<std::uint64_t> size) const {
  SharedAutomaton table;
  std::shared_ptr<const SlideTables> tables;
  try {
    table = size ? set_->automaton_to(*size, slide_automaton_work)
                 : set_->automaton(slide_automaton_work);
    if (const std::lock_guard lock(mutex_); table == tabled_) return slide_tables_;
    if (table->states() > 0) tables = std::make_shared<SlideTables>(*table, slide_table_bytes);
  } catch (const LimitError&) {
  }
  const std::lock_guard lock(mutex_);
  tabled_ = std::move(table);
  return slide_tables_ = std::move(tables);
}

std::shared_ptr<const Automaton> TreeClass::lex_automaton(std::uint64_t size) const {
  try {
    return set_->automaton_to(size);
  } catch (const LimitError&) {
    return nullptr;
  }
}

std::unique_ptr<Listing> TreeClass::listing(std::uint64_t size, Order order, bool plain) const {
  if (!space().is_trees()) {
    resolve(order);
    return term_listing(*set_->automaton_to(size), size);
  }
  const Label keys = checked_keys(size, arity());
  const auto membership = [&]() -> Membership {
    return [set = set_->within(size)](const Shape& tree) { return set->contains(tree); };
  };
  if (resolve(order) == Order::slides) {
    auto tables = plain ? nullptr : slide_tables(size);
    if (tables) return make_listing(SlideWalk(std::move(tables), keys));
    return make_listing(AlgorithmH(membership(), keys));
  }
  auto table = plain ? nullptr : lex_automaton(size);
  if (table) return make_listing(LexWalk(std::move(table), keys), arity());
  return make_listing(LexWalk(with_copies({}, arity(), 0)->automaton(), keys), arity(),
                      membership());
}

std::unique_ptr<Listing> TreeClass::listing_from(const Shape& first) const {
  space().check(first, false);
  const std::uint64_t size = size_of(first, space());
  if (!space().is_trees()) return term_listing(*set_->automaton_to(size), size, numbers_of(first));
  LexWalk walk(set_->automaton_to(size), checked_keys(size, arity()));
  walk.start_at(preorder(first));
  return make_listing(std::move(walk), arity());
}

std::uint64_t TreeClass::row_length(std::uint64_t size) const {
  return space().is_trees() ? checked_keys(size, arity())
                            : most_nodes(*set_->automaton_to(size), size);
}

}  // namespace treeavoid
