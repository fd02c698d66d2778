// Exactly uniform trees, without big integers.
//
// Every count is replaced by a *weight*: a 32-bit mantissa and an exponent, rounded up, so that it
// is at least the sum of the products of weights that make it up. A subtree takes each of its
// splits with probability exactly product / weight, and with what is left over the whole tree is
// rejected. The weights cancel along a tree, so each has probability 1 / the root's weight. Only
// integers, exactly rounded doubles and std::mt19937_64 are used, so a seed gives the same trees on
// every platform.
#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "treeavoid/series/weights.hpp"

namespace treeavoid {

class Sampler {
 public:
  /// Up to `plain_to` the weights are summed directly, in O(size^2). Past it they come from
  /// quick_weights(), unless those reject too often; and the class of all trees needs none.
  /// Throws std::invalid_argument if the class has no tree of this size, as draw() may too.
  /// Fewer `bits` in a direct sum only make rejections more frequent. The Yule model is for
  /// binary trees, and always sums directly, but for the class of all trees.
  Sampler(const Automaton& automaton, std::uint64_t size, std::span<const std::uint32_t> seed,
          int bits = 32, std::uint64_t plain_to = 20'000, Model model = Model::uniform);

  /// The same for the terms that a system of the form of counting_system() counts.
  Sampler(System of_terms, std::uint64_t size, std::span<const std::uint32_t> seed, int bits = 32,
          std::uint64_t plain_to = 20'000);

  /// O(size log size). If a Watch stops it, the next call gives the tree that this one would have.
  /// For an automaton of terms or of their codes, the nodes are the numbers of symbols. Throws
  /// std::logic_error if it finds a weight too small, which would bias the trees.
  Shape draw();

  /// From now on it draws from this seed, and trees of this size, which is at most the first one.
  /// It keeps its weights, and so they must be direct ones. Throws std::invalid_argument if they
  /// are not, or if the class has no tree of the size.
  void restart(std::uint64_t size, std::span<const std::uint32_t> seed);

 private:
  friend struct SamplerProbe;  // the test that makes a weight too small

  struct Source {
    System system;
    unsigned arity;  // as for a Space
    bool has_all_trees, has_binary_trees;
  };
  Sampler(Source source, std::uint64_t size, std::span<const std::uint32_t> seed, int bits,
          std::uint64_t plain_to, Model model);

  struct Part {
    int unknown;
    std::size_t size;
  };

  template <class Visit>
  void each_split(Part whole, Visit visit) const;
  std::size_t index(Part part) const {
    return static_cast<std::size_t>(part.unknown + 1) * terms_ + part.size;
  }
  void sum_directly();
  Part whole_tree() const { return {static_cast<int>(system_.size()) - 1, size_}; }
  void require_a_tree() const;
  std::uint64_t below(std::uint64_t bound);
  bool chance(std::uint64_t numerator, std::int32_t bits);
  void audit(Part whole, std::uint64_t units, std::int32_t grid);
  bool try_draw(Shape& tree);
  bool try_by_weights(Shape& tree);
  Shape draw_any_tree();
  Shape draw_search_tree();
  bool divides(Part part) const;

  System system_;
  unsigned arity_;
  std::size_t terms_;  // of each series of weights
  std::size_t size_;   // of the trees
  int bits_;
  Model model_;
  enum class Method { direct, quick, cycle_lemma, search_tree } method_ = Method::direct;
  unsigned rejections_ = 0;          // in a row
  std::vector<Weight> weights_;      // by unknown and size; unknown -1 is the series 1
  std::vector<std::int32_t> grids_;  // of direct sums: the exponent of the unit for the splits
  std::vector<Weight> undivided_;    // under the Yule model: the sums before the division by size
  std::vector<bool> audited_;        // of quick weights: whether audit() has confirmed it
  std::uint64_t audit_credit_ = 0;   // the splits that audit() may still add up
  std::mt19937_64 random_;
};

}  // namespace treeavoid
