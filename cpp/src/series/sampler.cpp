#include "treeavoid/series/sampler.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>
#include <string>

#include "split_sums.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// The largest product fills under 2^38 units, so that 2^25 of them fit in a word.
constexpr std::int32_t coarseness = 26;

constexpr unsigned most_rejections = 1000;

/// Audits may add up so many splits for each weight in the table, and so many more for each weight
/// that a tree uses. Either is about a tenth of the time that this takes otherwise.
constexpr std::uint64_t credit_a_weight = 16, credit_a_use = 4;

[[noreturn]] void refuse_small_weight(std::size_t size) {
  throw std::logic_error("a weight for the size " + std::to_string(size) +
                         " is too small, so the samples would not be uniform; this is a fault in "
                         "treeavoid, please report it");
}

bool accepts_all_trees(const Automaton& automaton) {
  return automaton.signature.empty() && automaton.states() + 1 == automaton.arity &&
         automaton.accepts(0) && std::ranges::count(automaton.missing, 0u) == 1 &&
         std::ranges::count(automaton.table, dead) == 0;
}

/// weight / n, rounded up, for n below 2^25.
Weight divided(Weight weight, std::uint64_t n) {
  const auto quotient = [&](int shift) {
    return ((std::uint64_t{weight.mantissa} << shift) - 1) / n + 1;
  };
  auto shift = static_cast<int>(std::bit_width(n));
  while (quotient(shift) >> 32 != 0) --shift;
  return {static_cast<std::uint32_t>(quotient(shift)), weight.exponent - shift};
}

}  // namespace

/// Calls visit(term, left, right, mantissa, exponent) for each split whose product is not 0, until
/// it returns true. Sizes are taken from both ends, so that a search stops early.
template <class Visit>
void Sampler::each_split(Part whole, Visit visit) const {
  const auto& row = system_[static_cast<std::size_t>(whole.unknown)];
  const auto offer = [&](const Term& term, std::size_t left, std::size_t right) {
    const Weight a = weights_[index({term.a, left})], b = weights_[index({term.b, right})];
    const std::uint64_t product = std::uint64_t{a.mantissa} * b.mantissa;
    return product != 0 && visit(term, left, right, product, a.exponent + b.exponent);
  };
  bool products = false;
  for (const Term& term : row) {
    products |= term.b >= 0;
    if (term.b < 0 && term.shift <= whole.size && offer(term, whole.size - term.shift, 0)) return;
  }
  for (std::size_t small = 0; products && 2 * small <= whole.size; ++small) {
    for (const Term& term : row) {
      if (term.b < 0 || 2 * small + term.shift > whole.size) continue;
      const std::size_t large = whole.size - term.shift - small;
      if (offer(term, small, large) || (large != small && offer(term, large, small))) return;
    }
  }
}

Sampler::Sampler(const Automaton& automaton, std::uint64_t size,
                 std::span<const std::uint32_t> seed, int bits, std::uint64_t plain_to, Model model)
    : Sampler(Source{counting_system(automaton), automaton.arity, accepts_all_trees(automaton),
                     automaton.arity == 2 && automaton.signature.empty()},
              size, seed, bits, plain_to, model) {}

Sampler::Sampler(System of_terms, std::uint64_t size, std::span<const std::uint32_t> seed, int bits,
                 std::uint64_t plain_to)
    : Sampler(Source{std::move(of_terms), 0, false, false}, size, seed, bits, plain_to,
              Model::uniform) {}

Sampler::Sampler(Source source, std::uint64_t size, std::span<const std::uint32_t> seed, int bits,
                 std::uint64_t plain_to, Model model)
    : system_(with_simple_products(std::move(source.system))),
      arity_(source.arity),
      terms_(size + 1),
      size_(size),
      bits_(bits),
      model_(model) {
  checked_keys(size, std::max(arity_, 2u));
  if (bits < 2 || bits > 32) throw std::invalid_argument("a mantissa has from 2 to 32 bits");
  std::seed_seq sequence(seed.begin(), seed.end());
  random_.seed(sequence);
  if (model == Model::yule) {
    if (!source.has_binary_trees) throw std::invalid_argument("the Yule model is for binary trees");
    method_ = Method::search_tree;
    if (!source.has_all_trees) sum_directly();
  } else if (size > plain_to && source.has_all_trees) {
    method_ = Method::cycle_lemma;
  } else if (auto weights = size > plain_to ? quick_weights(system_, terms_) : std::nullopt) {
    method_ = Method::quick;
    weights_ = std::move(*weights);
    audited_.resize(weights_.size());
    audit_credit_ = credit_a_weight * weights_.size();
    require_a_tree();
  } else {
    sum_directly();
  }
}

void Sampler::require_a_tree() const {
  if (weights_.empty() || weights_[index(whole_tree())].mantissa != 0) return;
  throw std::invalid_argument("the class has no tree of size " + std::to_string(size_));
}

void Sampler::restart(std::uint64_t size, std::span<const std::uint32_t> seed) {
  if (size >= terms_ || (method_ == Method::quick && size != size_)) {
    throw std::invalid_argument("the sampler has no weights for this size");
  }
  size_ = size;
  std::seed_seq sequence(seed.begin(), seed.end());
  random_.seed(sequence);
  require_a_tree();
}

/// Under the Yule model each vertex has the factor 1 / the size of its subtree.
bool Sampler::divides(Part part) const {
  const auto is_vertex_term = [](const Term& term) { return term.shift == 1; };
  return model_ == Model::yule && part.size > 0 &&
         std::ranges::any_of(system_[static_cast<std::size_t>(part.unknown)], is_vertex_term);
}

void Sampler::sum_directly() {
  require(Limit::memory,
          (model_ == Model::yule ? 20.0 : 12.0) * static_cast<double>(system_.size() + 1) *
              static_cast<double>(terms_),
          "the table for sampling");
  for (const auto& row : system_) {
    if (row.size() * terms_ >> 25 != 0) throw LimitError("a vertex has too many splits to sample");
  }
  weights_.assign((system_.size() + 1) * terms_, {});
  grids_.resize(weights_.size());
  undivided_.resize(model_ == Model::yule ? weights_.size() : 0);
  weights_[0] = {1u << 31, -31};
  std::vector<std::size_t> ends(system_.size() + 1);  // past the last weight so far that is not 0
  ends[0] = 1;
  std::vector<Splits> splits;
  for (std::size_t n = 0; n < terms_; ++n) {
    if (n % 64 == 0) {
      report_share(std::pow(static_cast<double>(n) / static_cast<double>(terms_), 2));
    }
    for (int unknown = 0; unknown < static_cast<int>(system_.size()); ++unknown) {
      const Part whole{unknown, n};
      splits.clear();
      for (const Term& term : system_[static_cast<std::size_t>(unknown)]) {
        const std::size_t count = n + 1 - std::min<std::size_t>(n + 1, term.shift);
        const std::size_t from =
            count - std::min(count, ends[static_cast<std::size_t>(term.b + 1)]);
        const std::size_t to = std::min(count, ends[static_cast<std::size_t>(term.a + 1)]);
        poll(4 + to - std::min(from, to));
        if (from >= to) continue;
        splits.push_back({&weights_[index({term.a, from})],
                          &weights_[index({term.b, count - 1 - from})], to - from});
      }
      std::int32_t largest = Weight::none;
      for (const Splits& own : splits) largest = std::max(largest, own.largest_exponent());
      if (largest < Weight::none / 2) continue;
      // Larger exponents could be mistaken for Weight::none in a sum.
      if (std::abs(largest) > 1 << 27) throw LimitError("the class has too many members to sample");
      const std::int32_t grid = largest + coarseness;
      std::uint64_t units = 0;
      for (const Splits& own : splits) units += own.units(grid);
      ends[static_cast<std::size_t>(unknown + 1)] = n + 1;
      const std::uint64_t slack =
          (std::uint64_t{1} << (static_cast<int>(std::bit_width(units)) - bits_)) - 1;
      units = (units + slack) & ~slack;
      const auto excess = static_cast<std::int32_t>(std::bit_width(units)) - 32;
      weights_[index(whole)] = {static_cast<std::uint32_t>(units >> excess), grid + excess};
      grids_[index(whole)] = grid;
      if (!divides(whole)) continue;
      undivided_[index(whole)] = weights_[index(whole)];
      weights_[index(whole)] = divided(undivided_[index(whole)], n);
    }
  }
  take_share();  // so that no later Watch shows the last report
  require_a_tree();
  method_ = Method::direct;
}

/// Uniform from 0 to bound - 1, for a bound of at least 2.
std::uint64_t Sampler::below(std::uint64_t bound) {
  std::uint64_t value;
  do value = random_() >> std::countl_zero(bound - 1);
  while (value >= bound);
  return value;
}

/// True with probability numerator / 2^bits.
bool Sampler::chance(std::uint64_t numerator, std::int32_t bits) {
  for (; bits > 64; bits -= std::min(bits - 64, 64)) {
    if (random_() >> (64 - std::min(bits - 64, 64)) != 0) return false;
  }
  return random_() >> (64 - bits) < numerator;
}

/// A direct weight is an exact sum, rounded up. A quick one rests on a bound for rounding errors,
/// so it is added up exactly when a tree first uses it. Doing that for all would take O(size^2), so
/// a weight waits for its turn while the credit is short.
void Sampler::audit(Part whole, std::uint64_t units, std::int32_t grid) {
  audit_credit_ += credit_a_use;
  const auto& row = system_[static_cast<std::size_t>(whole.unknown)];
  const std::uint64_t splits = row.size() * (whole.size + 1);
  if (audited_[index(whole)] || splits > audit_credit_) return;
  poll(splits);
  each_split(whole, [&](const Term&, auto, auto, std::uint64_t product, std::int32_t exponent) {
    if (grid <= exponent || whole_units(product, grid - exponent) >= units) {
      refuse_small_weight(whole.size);
    }
    units -= whole_units(product, grid - exponent) + 1;
    return false;
  });
  audit_credit_ -= splits;
  audited_[index(whole)] = true;
}

bool Sampler::try_by_weights(Shape& tree) {
  tree.nodes.clear();
  for (std::vector<Part> pending{whole_tree()}; !pending.empty();) {
    const Part whole = pending.back();
    pending.pop_back();
    Weight weight = weights_[index(whole)];
    poll(16);
    if (tree.nodes.size() == tree.nodes.capacity()) {  // weightless symbols may be very many
      require(Limit::memory, 2.0 * static_cast<double>(tree.nodes.size()), "the term");
    }
    if (divides(whole)) {  // what the rounding of the quotient added is rejected
      const Weight sum = undivided_[index(whole)];
      const std::uint64_t exact = std::uint64_t{sum.mantissa} << (sum.exponent - weight.exponent);
      if (weight.mantissa * whole.size < exact) refuse_small_weight(whole.size);
      if (below(weight.mantissa * whole.size) >= exact) return false;
      weight = sum;
    }
    const std::int32_t grid =
        method_ == Method::quick ? weight.exponent - spare_bits : grids_[index(whole)];
    const std::uint64_t units = std::uint64_t{weight.mantissa} << (weight.exponent - grid);
    if (method_ == Method::quick) audit(whole, units, grid);
    std::uint64_t unit = below(units);
    bool accepted = false;
    each_split(whole, [&](const Term& term, std::size_t left, std::size_t right,
                          std::uint64_t product, std::int32_t exponent) {
      const std::int32_t bits = grid - exponent;
      const std::uint64_t full = whole_units(product, bits);
      // A split owns its full units and one more, which it fills only in part.
      if (unit > full) {
        unit -= full + 1;
        return false;
      }
      const std::uint64_t remainder = bits < 64 ? product - (full << bits) : product;
      accepted = unit < full || chance(remainder, bits);
      if (term.symbol >= 0) tree.nodes.push_back(static_cast<Node>(term.symbol));
      if (term.b >= 0) pending.push_back({term.b, right});
      if (term.a >= 0) pending.push_back({term.a, left});
      return true;
    });
    if (!accepted) return false;
  }
  return true;
}

/// Of the rotations of any sequence of nodes with the right numbers, exactly one is a tree.
Shape Sampler::draw_any_tree() {
  std::size_t vertices = size_, lowest_at = 0;
  Shape tree{arity_, std::vector<Node>(vertices * arity_ + 1, Node::blank)};
  std::int64_t vacant = 0, lowest = 0;
  for (std::size_t i = 0; i < tree.nodes.size(); ++i) {
    poll(4);
    const std::size_t left = tree.nodes.size() - i;
    const bool vertex = vertices == left || (vertices > 0 && below(left) < vertices);
    tree.nodes[i] = vertex ? Node::child : Node::blank;
    vertices -= vertex;
    vacant += std::int64_t{vertex} * arity_ - 1;
    if (vacant < lowest) {
      lowest = vacant;
      lowest_at = i;
    }
  }
  const auto start = tree.nodes.begin() + static_cast<std::ptrdiff_t>(lowest_at + 1);
  std::rotate(tree.nodes.begin(), start, tree.nodes.end());
  return tree;
}

/// The root of a random search tree is equally likely to be any key.
Shape Sampler::draw_search_tree() {
  Shape tree{2, {}};
  for (std::vector<std::size_t> sizes{size_}; !sizes.empty();) {
    poll(4);
    const std::size_t size = sizes.back();
    sizes.pop_back();
    tree.nodes.push_back(size == 0 ? Node::blank : Node::child);
    if (size == 0) continue;
    const std::size_t left = size == 1 ? 0 : below(size);
    sizes.insert(sizes.end(), {size - 1 - left, left});
  }
  return tree;
}

/// A try that is stopped leaves the random bits as they were, and so can be repeated.
bool Sampler::try_draw(Shape& tree) {
  const std::mt19937_64 before = random_;
  try {
    if (method_ == Method::direct || method_ == Method::quick) return try_by_weights(tree);
    tree = method_ == Method::cycle_lemma ? draw_any_tree() : draw_search_tree();
    return true;
  } catch (...) {
    random_ = before;
    throw;
  }
}

// Each try is uniform if it succeeds, so the failed ones may decide how to go on.
Shape Sampler::draw() {
  Shape tree{arity_, {}};
  require_a_tree();
  tree.nodes.reserve((size_ + 1) * std::max(arity_, 2u));
  for (;; ++rejections_) {
    if (method_ == Method::quick && rejections_ >= most_rejections) sum_directly();
    if (try_draw(tree)) break;
  }
  rejections_ = 0;
  return tree;
}

}  // namespace treeavoid
