// The terms of a class that have one size: by their root symbol, and then argument by argument,
// each by its size and then in this same order.
#pragma once

#include "treeavoid/listing/listing.hpp"

namespace treeavoid {

/// The automaton is one of terms, or of their codes. A row has most_nodes() numbers, padded with
/// the number of symbols. Lines are S-expressions in the notation `parens`, and else f(g(x), y).
/// The listing starts at the term `first`, if one is given; std::invalid_argument says if that is
/// not in it.
std::unique_ptr<Listing> term_listing(const Automaton& automaton, std::uint64_t size,
                                      std::span<const std::uint8_t> first = {});

}  // namespace treeavoid
