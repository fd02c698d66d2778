// Hermite-Pade approximation modulo a prime, by which equations are guessed. It proves nothing.
#pragma once

#include <span>
#include <vector>

#include "treeavoid/support/modular.hpp"

namespace treeavoid {

/// Polynomials p_0, p_1, ..., one for each of some series f_0, f_1, ...
struct Approximant {
  std::vector<Residue> coefficients;  // by the power of x, and then by the series
  std::size_t confirmed = 0;          // the last terms, which it fitted without being changed
};

/// The first results are a basis, of the least degrees, of the polynomials for which the sum of the
/// p_j f_j is 0 as far as the series go. Then, for each target, come polynomials of the least
/// degree for which that sum is the target. All series have one length, and f_0 must start with 1.
///
/// It is the iterative algorithm of Beckermann and Labahn, in O(results * length^2).
std::vector<Approximant> approximants(std::span<const std::vector<Residue>> series,
                                      std::span<const std::vector<Residue>> targets,
                                      Modulus modulus);

}  // namespace treeavoid
