// The polynomials in the y's that a system's last unknown has as coefficients, from their values.
#pragma once

#include <cstdint>
#include <vector>

#include "treeavoid/series/interpolation.hpp"
#include "treeavoid/series/series.hpp"

namespace treeavoid {

/// For each power of x below `terms`, a bound on the total degree in the y's; 0 if there is no
/// term.
std::vector<std::uint32_t> marked_degrees(const System& system, std::size_t terms);

/// For each power of x from `first` on, the coefficients at the grid's points up to its degree. The
/// grid has an axis of weight 1 for each y. It solves the system at every point, on all cores.
std::vector<Residue> distribution_residues(const System& system, const Grid& grid,
                                           std::size_t first,
                                           std::span<const std::uint32_t> degrees, Modulus modulus,
                                           Model model = Model::uniform);

/// The same, with each coefficient modulo every one of some small_primes() in turn.
std::vector<Residue> distribution_residues(const System& system, const Grid& grid,
                                           std::size_t first,
                                           std::span<const std::uint32_t> degrees,
                                           std::span<const Residue> small_moduli,
                                           Model model = Model::uniform);

}  // namespace treeavoid
