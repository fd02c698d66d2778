// Polynomial systems, and their power-series solutions modulo primes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "treeavoid/automaton/automaton.hpp"
#include "treeavoid/support/modular.hpp"

namespace treeavoid {

/// coefficient * x^shift * (the y_i in marks) * u_a * u_b, where an index of -1 stands for 1.
struct Term {
  std::int64_t coefficient = 1;
  unsigned shift = 0;
  std::uint64_t marks = 0;
  int a = -1, b = -1;
  int symbol = -1;  // of the node that it stands for, if any: a Node, or the number of a Symbol
  auto operator<=>(const Term&) const = default;
};

/// Unknown u_i is the sum of the terms in row i. A term without x may use only earlier unknowns,
/// so there is exactly one solution in power series.
using System = std::vector<std::vector<Term>>;

/// The last unknown counts the automaton's members by size, with y_i for each place of pattern i.
/// If `places` is given, it gets the unknown of each state. Where symbols with arguments have no
/// weight, each other unknown is divided by the power of x at which it starts, and `offsets` gets
/// those of the states. Throws std::invalid_argument if infinitely many members have one size.
///
/// For an automaton of codes it counts their terms, and the states are those of TermSteps: the
/// terms', and then the lists' from length 1 on.
System counting_system(const Automaton& automaton, std::vector<int>* places = nullptr,
                       std::vector<std::uint32_t>* offsets = nullptr);

/// No member, and no subtree of one, has more nodes if it has at most this size.
/// For a signature that is not finite it takes O(size^2).
std::uint64_t most_nodes(const Automaton& automaton, std::uint64_t size);

/// How trees are weighed. Under `yule`, x integrates where it would multiply, and the coefficient
/// of x^n is given times n!. So a binary tree counts once for each permutation whose search tree it
/// is. A row with a term with x may then have no other term but a constant.
enum class Model { uniform, yule };

/// Every unknown's first `terms` coefficients, one unknown after another, with y_i = weights[i].
/// O(products * terms^2). Throws std::invalid_argument if the system is not of the form above.
std::vector<Residue> solve(const System& system, std::size_t terms, Modulus modulus,
                           std::span<const Residue> weights = {}, Model model = Model::uniform);

/// For each of the unknowns, its coefficients `first` to `terms` - 1, each modulo every given
/// prime in turn. Runs on `threads` threads; 0 means all cores. The moduli are from primes(), or if
/// has_vectors() from small_primes(). Those take several times less time for a bit, and more
/// memory.
std::vector<Residue> coefficients(const System& system, std::span<const int> unknowns,
                                  std::size_t first, std::size_t terms,
                                  std::span<const Residue> moduli, unsigned threads = 0,
                                  Model model = Model::uniform);

}  // namespace treeavoid
