#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "treeavoid/tree/shape.hpp"

namespace treeavoid {

/// The inner nodes become vertices. Names, comments and branch lengths are passed over.
Shape read_newick(std::string_view text, unsigned arity);

enum class Rooting { unmarked, rooted, unrooted };

/// What the last mark [&R] or [&U] in these comments says.
Rooting rooting_in(std::string_view comments);

/// The names in the body of a NEXUS command, which blanks or commas separate, without their quotes.
std::vector<std::string> names_in(std::string_view text);

}  // namespace treeavoid
