// Counts paths by the pairs of states between which their pieces lead a word automaton.
#pragma once

#include "treeavoid/automaton/word_automaton.hpp"
#include "treeavoid/series/series.hpp"

namespace treeavoid {

/// As counting_system(), for the paths that the word automaton accepts, with its marks. In place of
/// the states of a tree automaton it has the pieces that start at one level and lead from one state
/// to another. Each path has one derivation, since the word automaton is deterministic.
///
/// It has O(levels * states^3) terms, where the tree automaton may have exponentially many. And it
/// has marks, which a tree automaton cannot give, as a piece does not know its level.
System pair_system(const WordAutomaton& words, std::vector<int>* places = nullptr,
                   std::vector<std::uint32_t>* offsets = nullptr);

}  // namespace treeavoid
