#pragma once

#include <vector>

#include "treeavoid/automaton/automaton.hpp"

namespace treeavoid {

/// Listings measure a member, or a row of arguments, by its *extent*. The extent of a term is its
/// size, and that of a tree is its number of keys. This function returns the extent that one step
/// of the automaton adds. `completes` says whether the step gives a whole member, and not a row.
inline std::uint32_t extent_of_step(const Space& space, std::size_t symbol, bool completes) {
  if (space.is_trees()) return 1;
  return completes ? space[symbol].weight : 0;
}

/// The states that occur among the trees and rows of each extent. Extents with the same set of
/// states have the same *kind*, and the sequence of kinds is eventually periodic.
struct SizeProfile {
  std::vector<std::uint32_t> kind;         // by extent: an index into `states`
  std::vector<std::vector<State>> states;  // the distinct sets
  /// The kinds have this period from the extent `settled` on. It is 0 if none shows up to `last`.
  Label settled = 0, period = 0;

  SizeProfile(const Automaton& automaton, Label last);

  const std::vector<State>& at(Label extent) const { return states[kind[extent]]; }
};

/// Returns the sizes up to `last` at which the class has a member.
std::vector<Label> member_sizes(const Automaton& automaton, Label last);

/// Returns the distinct left or right numbers of some states, in rising order. `side` is the `left`
/// or the `right` of the automaton's steps.
std::vector<std::uint32_t> sides(const std::vector<State>& states,
                                 const std::vector<std::uint32_t>& side);

}  // namespace treeavoid
