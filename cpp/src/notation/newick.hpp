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

/// The words in the body of a NEXUS command, without quotes and comments. Commas end the groups.
std::vector<std::vector<std::string>> words_in(std::string_view text);

}  // namespace treeavoid
