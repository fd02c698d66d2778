// Lists the terms of a class that have one size. They are ordered by their root symbol, and then
// argument by argument, each by its size and then in this same order.
#pragma once

#include "treeavoid/listing/listing.hpp"

namespace treeavoid {

/// The automaton is one of terms, or of their codes. A row has most_nodes() entries: the numbers of
/// the term's symbols in preorder, and then the number of symbols as padding. Lines are
/// S-expressions in the notation `parens`, plane trees in `brackets`, and otherwise have the form
/// f(g(x), y); a lattice path is always written as its steps.
///
/// The listing starts at the term `first`, if one is given. Throws std::invalid_argument if that
/// term is not in the listing.
std::unique_ptr<Listing> term_listing(const Automaton& automaton, std::uint64_t size,
                                      std::span<const std::uint8_t> first = {});

}  // namespace treeavoid
