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

}  // namespace

void check_signature(const Signature& signature) {
  if (signature.size() > max_symbols) {
    throw std::invalid_argument("a signature has at most " + std::to_string(max_symbols) +
                                " symbols, not " + std::to_string(signature.size()));
  }
  const Symbol& constant = lightest_constant(signature);
  for (const Symbol& symbol : signature) {
    if (symbol.arity > max_arity || symbol.weight > 1'000'000) {
      throw std::invalid_argument("the symbol " + symbol.name +
                                  " must have at most 255 arguments and a weight of at most 10^6");
    }
    if (symbol.arity == 0 || least_gain(symbol, constant) > 0) continue;
    throw std::invalid_argument(
        "a weightless cycle gives infinitely many terms of one size: " + symbol.name +
        (symbol.arity == 1 ? " has" : " and " + constant.name + " have") + " the weight 0");
  }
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
  const Symbol& constant = lightest_constant(signature);
  const std::uint64_t room = size - std::min<std::uint64_t>(size, constant.weight);
  std::uint64_t arguments = 0;
  for (const Symbol& symbol : signature) {
    if (symbol.arity == 0 || least_gain(symbol, constant) > room) continue;
    arguments = std::max(arguments, room * symbol.arity / least_gain(symbol, constant));
  }
  return 1 + arguments;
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

Shape code_of(std::span<const std::uint8_t> term, const Signature& signature, bool pattern,
              std::vector<std::size_t>* roots) {
  double nodes = 0;
  for (const std::uint8_t symbol : term) nodes += symbol < max_symbols ? 2.0 * symbol + 6 : 6;
  if (nodes > 4096) require(Limit::memory, 8 * nodes, "the term");
  if (nodes >= 0x1p31) throw LimitError("the term is too large");
  if (term.size() == 1 && term[0] == blank_mark) {  // any code of a term: its left is a tag
    return {2, {Node::child, Node::child, Node::leaf, Node::blank, Node::blank}};
  }
  Shape code{2, {}};
  code.nodes.reserve(static_cast<std::size_t>(nodes));
  const Node empty = pattern ? Node::leaf : Node::blank;
  std::vector<unsigned> vacant;  // of each symbol above, its arguments that are not yet finished
  Node edge = Node::child;
  for (const std::uint8_t symbol : term) {
    if (symbol == below_mark) {
      edge = Node::descendant;
      continue;
    }
    if (!vacant.empty()) code.nodes.push_back(Node::child);
    if (roots != nullptr) roots->push_back(code.nodes.size());
    code.nodes.push_back(symbol == blank_mark ? Node::blank : edge);
    edge = Node::child;
    if (symbol != blank_mark) {
      for (unsigned i = 0; i <= symbol; ++i)
        code.nodes.insert(code.nodes.end(), {Node::child, empty});
      code.nodes.push_back(empty);
      vacant.push_back(signature[symbol].arity + 1);
    }
    for (; !vacant.empty() && --vacant.back() == 0; vacant.pop_back()) {
      code.nodes.push_back(Node::blank);
    }
  }
  return code;
}

}  // namespace treeavoid
