#include "treeavoid/tree/term.hpp"

#include <algorithm>
#include <stdexcept>

#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

const Symbol& lightest_constant(const Signature& signature) {
  const Symbol* found = nullptr;
  for (const Symbol& symbol : signature) {
    if (symbol.arity == 0 && (found == nullptr || symbol.weight < found->weight)) found = &symbol;
  }
  if (found != nullptr) return *found;
  throw std::invalid_argument(
      "the signature has no term, since it has no constant; add one, as x/0");
}

/// The least that a symbol with arguments adds to the size of a term.
std::uint64_t least_gain(const Symbol& symbol, const Symbol& constant) {
  return symbol.weight + std::uint64_t{symbol.arity - 1} * constant.weight;
}

/// A symbol that can be applied again and again without adding to the size, or null.
const Symbol* weightless_cycle(const Signature& signature) {
  const Symbol& constant = lightest_constant(signature);
  const auto found = std::ranges::find_if(signature, [&](const Symbol& symbol) {
    return symbol.arity > 0 && least_gain(symbol, constant) == 0;
  });
  return found == signature.end() ? nullptr : &*found;
}

/// A bound on the sum of share(arity) over the symbols with arguments, in a term up to this size.
template <class Share>
std::uint64_t largest_sum(const Signature& signature, std::uint64_t size, Share share) {
  check_signature(signature);
  const Symbol& constant = lightest_constant(signature);
  const std::uint64_t room = size - std::min<std::uint64_t>(size, constant.weight);
  std::uint64_t most = 0;
  for (const Symbol& symbol : signature) {
    if (symbol.arity == 0 || least_gain(symbol, constant) > room) continue;
    most = std::max(most, room * share(symbol.arity) / least_gain(symbol, constant));
  }
  return most;
}

}  // namespace

void check_symbols(const Signature& signature) {
  if (signature.size() > max_symbols) {
    throw std::invalid_argument("a signature has at most " + std::to_string(max_symbols) +
                                " symbols, not " + std::to_string(signature.size()));
  }
  lightest_constant(signature);
  for (const Symbol& symbol : signature) {
    if (symbol.arity > max_arity || symbol.weight > 1'000'000) {
      throw std::invalid_argument("the symbol " + symbol.name +
                                  " must have at most 255 arguments and a weight of at most 10^6");
    }
  }
}

bool is_finite(const Signature& signature) { return weightless_cycle(signature) == nullptr; }

void check_signature(const Signature& signature) {
  check_symbols(signature);
  if (const Symbol* symbol = weightless_cycle(signature)) {
    throw std::invalid_argument("a weightless cycle through " + symbol->name +
                                " gives infinitely many terms of one size");
  }
}

Shape shape_of(std::span<const std::uint8_t> term) {
  const auto* nodes = reinterpret_cast<const Node*>(term.data());
  return {0, {nodes, nodes + term.size()}};
}

void check_term(std::span<const std::uint8_t> term, const Signature& signature, bool pattern) {
  std::size_t vacant = 1, used = 0;
  for (; vacant > 0 && used < term.size(); ++used) {
    const bool before_symbol = used + 1 < term.size() && term[used + 1] < signature.size();
    if (term[used] < signature.size()) {
      vacant = vacant - 1 + signature[term[used]].arity;
    } else if (pattern && term[used] == blank_mark) {
      --vacant;
    } else if (!(pattern && term[used] == below_mark && used > 0 && before_symbol)) {
      break;
    }
  }
  if (vacant > 0 || used < term.size()) {
    throw std::invalid_argument("the symbol numbers do not form a term of the signature");
  }
}

std::uint64_t term_width(const Signature& signature, std::uint64_t size) {
  return 1 + largest_sum(signature, size, [](unsigned arity) { return arity; });
}

std::uint64_t most_steps(const Signature& signature, std::uint64_t size) {
  return largest_sum(signature, size, [](unsigned arity) { return std::max(arity - 1, 1u); });
}

std::vector<std::uint32_t> subterm_ends(std::span<const std::uint8_t> term,
                                        const Signature& signature) {
  std::vector<std::uint32_t> ends(term.size());
  for (auto i = static_cast<std::uint32_t>(term.size()); i-- > 0;) {
    ends[i] = i + 1;
    const unsigned arity =
        term[i] >= blank_mark ? term[i] == below_mark : signature.at(term[i]).arity;
    for (unsigned slot = 0; slot < arity; ++slot) ends[i] = ends.at(ends[i]);
  }
  return ends;
}

}  // namespace treeavoid
