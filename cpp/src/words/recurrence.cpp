// The fundamental recurrence. Its states are the falling lists of multiplicities that fit inside
// the given one, stored by their lexicographic rank.
#include <algorithm>

#include "treeavoid/support/control.hpp"
#include "treeavoid/words/words.hpp"

namespace treeavoid {
namespace {

class Recurrence final : public WordMethod {
 public:
  explicit Recurrence(WordFamily family) : family_(std::move(family)) {
    const auto& most = family_.multiplicities;
    below_.resize(most.size());
    for (std::size_t i = most.size(); i-- > 0;) {
      below_[i].push_back(0);
      for (std::size_t v = 0; v <= most[i]; ++v) {
        const bool last = i + 1 == most.size();
        below_[i].push_back(below_[i][v] +
                            (last ? 1 : below_[i + 1][std::min<std::size_t>(v, most[i + 1]) + 1]));
      }
    }
  }

  std::vector<Residue> run(std::span<const Residue> c, Modulus modulus) const override {
    const auto& most = family_.multiplicities;
    const std::size_t letters = most.size();
    Pass pass{*this,
              c,
              modulus,
              {{1}},
              std::vector<Residue>(letters == 0 ? 1 : below_[0].back()),
              std::vector<std::uint32_t>(letters),
              std::vector<Sum>(letters + 1)};
    while (pass.binomials.size() <= letters) {
      std::vector<Residue> row = pass.binomials.back();
      row.push_back(0);
      for (std::size_t i = row.size(); --i > 0;) row[i] = modulus.add(row[i], row[i - 1]);
      pass.binomials.push_back(row);
    }
    auto& state = pass.state;
    pass.values[0] = 1;
    for (std::size_t rank = 1; rank < pass.values.size(); ++rank) {
      std::size_t i = letters - 1;
      while (state[i] == most[i] || (i > 0 && state[i] == state[i - 1])) state[i--] = 0;
      ++state[i];
      std::ranges::fill(pass.by_size, Sum{});
      pass.remove(0, rank, 0, 1);
      Sum sum;
      for (std::size_t k = 1; k <= letters; ++k) {
        sum.add(Wide{c[k]} * pass.by_size[k].reduced(modulus));
      }
      pass.values[rank] = sum.reduced(modulus);
    }
    std::vector<Residue> result;
    for (std::size_t i = 0, rank = 0; i <= letters; ++i) {
      if (i >= family_.fewest) result.push_back(pass.values[rank]);
      if (i < letters) rank += below_[i][most[i]];
    }
    return result;
  }

 private:
  struct Pass {
    const Recurrence& method;
    std::span<const Residue> c;
    Modulus modulus;
    std::vector<std::vector<Residue>> binomials;
    std::vector<Residue> values;
    std::vector<std::uint32_t> state;
    std::vector<Sum> by_size;  // of the set of letters removed

    /// Removes one copy each of some letters from `first` on; equal letters are chosen together.
    /// It recurses once for each distinct multiplicity.
    void remove(std::size_t first, std::size_t rank, std::size_t removed, Residue ways) {
      std::size_t end = first;
      const std::uint32_t copies = state[first];
      while (end < state.size() && state[end] == copies) ++end;
      const bool last = end == state.size() || state[end] == 0;
      const auto& choose = binomials[end - first];
      poll(4 * choose.size());
      for (std::size_t i = 0; i < choose.size(); ++i) {
        if (i > 0) rank -= method.below_[end - i][copies] - method.below_[end - i][copies - 1];
        if (!last) {
          remove(end, rank, removed + i, modulus.multiply(ways, choose[i]));
        } else if (c[removed + i] != 0) {
          by_size[removed + i].add(Wide{modulus.multiply(ways, choose[i])} * values[rank]);
        }
      }
    }
  };

  WordFamily family_;
  std::vector<std::vector<std::size_t>>
      below_;  // [i][v]: the ends of lists whose entry i is below v
};

}  // namespace

WordCost fundamental_recurrence_cost(const WordFamily& family) {
  // From the last letter back: the lists, and the lists with a choice of letters to remove, whose
  // first entry is v. Among equal entries the removed ones are the last.
  std::vector<double> lists{1}, kept{1}, removed{0};
  const auto& most = family.multiplicities;
  for (std::size_t i = most.size(); i-- > 0;) {
    poll(most[i]);
    for (auto* table : {&lists, &kept, &removed}) table->resize(most[i] + 1);
    double smaller_lists = 0, smaller = 0;
    for (std::size_t v = 0; v <= most[i]; ++v) {
      const double equal = kept[v] + removed[v];
      lists[v] = smaller_lists += lists[v];
      removed[v] = v == 0 ? 0 : smaller + removed[v];
      kept[v] = smaller += equal;
    }
  }
  double states = 0, steps = 0;
  for (std::size_t v = 0; v < lists.size(); ++v) {
    states += lists[v];
    steps += kept[v] + removed[v];
  }
  const auto letters = static_cast<double>(most.size());
  return {8 * steps + 8 * states * letters, std::min(8 * states + 4 * letters * letters, 1e300)};
}

std::unique_ptr<WordMethod> fundamental_recurrence(WordFamily family) {
  return std::make_unique<Recurrence>(std::move(family));
}

}  // namespace treeavoid
