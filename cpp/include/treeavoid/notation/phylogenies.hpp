// Phylogenies as text. docs/phylogenies.md has the rules.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "treeavoid/tree/phylogeny.hpp"

namespace treeavoid {

/// Maps the label of a leaf in a NEXUS file to the species for which it stands.
using Translation = std::map<std::string, std::string, std::less<>>;

/// Reads Newick. Nodes with one child are passed over. Throws NotationError. O(length).
Phylogeny read_phylogeny(std::string_view text, const Translation& translation = {});

/// Whether the comments with which the text starts have the mark [&U].
bool is_marked_unrooted(std::string_view text);

}  // namespace treeavoid
