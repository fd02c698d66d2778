// Phylogenies as text. docs/phylogenies.md has the rules.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "treeavoid/tree/phylogeny.hpp"

namespace treeavoid {

/// The species for which a NEXUS file's leaves stand.
using Translation = std::map<std::string, std::string, std::less<>>;

/// From Newick. Nodes with one child are passed over. Throws NotationError. O(length).
Phylogeny read_phylogeny(std::string_view text, const Translation& translation = {});

/// Whether the comments with which the text starts have the mark [&U].
bool is_marked_unrooted(std::string_view text);

}  // namespace treeavoid
