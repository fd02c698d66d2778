// A class of trees or terms: a regular set, its patterns if it has them, and the choice of a
// listing.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "treeavoid/automaton/regular_set.hpp"
#include "treeavoid/listing/listing.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/tree/containment.hpp"

namespace treeavoid {

/// The order of a listing. `automatic` chooses slides for the avoiders of friendly patterns if
/// slides are shown to list them all, and the lexicographic order for any other class.
enum class Order { automatic, slides, lex };

/// The order called "auto", "slides" or "lex". Throws std::invalid_argument for another name.
Order order_named(std::string_view name);

/// A class builds its tables when they are first needed. Several threads may use one TreeClass.
class TreeClass {
 public:
  /// The class of the members that avoid all the patterns. Throws std::invalid_argument if a
  /// pattern is not of this space.
  TreeClass(std::vector<Shape> patterns, const Space& space);
  explicit TreeClass(SharedSet set) : set_(std::move(set)) {}

  const SharedSet& set() const { return set_; }
  const Space& space() const { return set_->space(); }
  unsigned arity() const { return set_->arity(); }
  bool contains(const Shape& tree) const { return set_->contains(tree); }
  std::shared_ptr<const Automaton> automaton() const { return set_->automaton(); }

  /// The first member of the least size that has one, in lexicographic order.
  std::optional<Shape> smallest() const;

  /// Null if the class has the closure property under which Algorithm H lists it. Otherwise a
  /// clause for an error message, which says why slides do not suffice.
  const char* slide_fault() const;
  bool slides_suffice() const { return slide_fault() == nullptr; }

  /// The order that listing() takes: slides or lex. Throws std::invalid_argument if slides are
  /// asked for and do not suffice.
  Order resolve(Order order) const;

  /// The tables of a listing by slides, for every size or up to the given one. Null if they would
  /// be too large. Slides must suffice for the class.
  std::shared_ptr<const SlideTables> slide_tables(std::optional<std::uint64_t> size = {}) const;

  /// The automaton that a lexicographic listing reads. Null if it would be too large; a listing of
  /// trees then tests every tree, and one of terms throws LimitError.
  std::shared_ptr<const Automaton> lex_automaton(std::uint64_t size) const;

  /// Lists the members of one size. With `plain`, a listing of trees reads no tables of the class:
  /// it runs Algorithm H as the paper states it, or tests every tree.
  std::unique_ptr<Listing> listing(std::uint64_t size, Order order = Order::automatic,
                                   bool plain = false) const;

  /// The lexicographic listing from this member on. It needs the automaton.
  std::unique_ptr<Listing> listing_from(const Shape& first) const;

  /// The number of entries with which a listing of this size writes each member: the keys of a
  /// tree, or the symbols of a term with their padding.
  std::uint64_t row_length(std::uint64_t size) const;

 private:
  bool has_only_tame_patterns() const;

  SharedSet set_;
  std::optional<std::vector<Shape>> avoided_;
  mutable std::mutex mutex_;  // never held while building, so a Watch may call back
  mutable std::optional<const char*> slide_fault_;
  mutable std::shared_ptr<const Automaton> tabled_;  // the automaton of slide_tables_
  mutable std::shared_ptr<const SlideTables> slide_tables_;
};

}  // namespace treeavoid
