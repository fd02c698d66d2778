#pragma once

#include <vector>

#include "treeavoid/automaton/automaton.hpp"

namespace treeavoid {

/// Listings measure a tree or a row by its *extent*: that of a term is its size, and that of a tree
/// its number of keys, so that each step adds one. This is what a step adds.
inline std::uint32_t extent_of_step(const Space& space, std::size_t symbol, bool completes) {
  return space.is_trees() ? 1 : completes ? space[symbol].weight : 0;
}

/// Which states occur among the trees and rows of each extent. It is eventually periodic.
struct SizeProfile {
  std::vector<std::uint32_t> kind;         // by extent: an index into `states`
  std::vector<std::vector<State>> states;  // the distinct sets
  Label settled = 0, period = 0;           // period 0: none was found up to `last`

  SizeProfile(const Automaton& automaton, Label last);

  const std::vector<State>& at(Label extent) const { return states[kind[extent]]; }
};

/// The sizes up to `last` that some member has.
std::vector<Label> member_sizes(const Automaton& automaton, Label last);

/// The distinct left or right numbers of some states.
std::vector<std::uint32_t> sides(const std::vector<State>& states,
                                 const std::vector<std::uint32_t>& side);

}  // namespace treeavoid
