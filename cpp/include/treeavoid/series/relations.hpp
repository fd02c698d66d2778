// A linear relation among vectors of rational functions, modulo a prime. It proves nothing.
#pragma once

#include <span>
#include <vector>

#include "treeavoid/support/modular.hpp"

namespace treeavoid {

/// A polynomial modulo a prime, by rising powers.
using ModularPolynomial = std::vector<Residue>;

/// A vector of rational functions: its numerators, and last their denominator.
using FractionVector = std::vector<ModularPolynomial>;

/// Polynomials a_k without a common factor, for which the sum of a_k * vectors[k] seems to be 0.
/// All vectors but the last must be independent, and the last must depend on them. The result is
/// empty if that is not so at some point.
///
/// It solves the system at one point after another, and interpolates. So its cost follows the
/// degree of the answer, and not that of the determinants, which have large common factors.
std::vector<ModularPolynomial> linear_relation(std::span<const FractionVector> vectors,
                                               Modulus modulus);

}  // namespace treeavoid
