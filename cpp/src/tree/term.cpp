#include "treeavoid/tree/term.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <stdexcept>

#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// The least weight of a leaf that may stand for any argument.
std::uint32_t lightest_leaf(const Signature& signature) {
  std::optional<std::uint32_t> least;
  for (const Symbol& symbol : signature) {
    const bool is_constant = symbol.arity == 0 && symbol.role == Role::plain;
    if (is_constant || symbol.role == Role::variadic || symbol.role == Role::end_anywhere) {
      least = std::min(symbol.weight, least.value_or(symbol.weight));
    }
  }
  if (least) return *least;
  // Without a step down, a path that rises cannot end at 0, whatever its size.
  if (has_paths(signature)) return std::numeric_limits<std::uint32_t>::max();
  throw std::invalid_argument(
      "the signature has no term, since it has no constant; add one, as x/0");
}

/// What it adds to a term to put a symbol in, with leaves for its other arguments.
struct Growth {
  const Symbol* symbol;
  std::uint64_t least_size, most_nodes, most_steps;
};

/// A variadic symbol without arguments is a leaf that takes one step and has a second node.
std::uint64_t steps_of_a_leaf(const Signature& signature) {
  return std::ranges::count(signature, Role::variadic, &Symbol::role) > 0 ? 1 : 0;
}

/// Every term grows from a leaf in these ways.
std::vector<Growth> ways_to_grow(const Signature& signature) {
  const std::uint64_t leaf_size = lightest_leaf(signature), leaf_steps = steps_of_a_leaf(signature);
  std::vector<Growth> ways;
  for (const Symbol& symbol : signature) {
    if (symbol.role == Role::variadic) {
      ways.push_back({&symbol, symbol.weight, 3, 2});  // itself, a link and the end
    } else if (symbol.arity > 0) {
      const std::uint64_t leaves = symbol.arity - 1;
      ways.push_back({&symbol, symbol.weight + leaves * leaf_size, 1 + leaves * (1 + leaf_steps),
                      std::max<std::uint64_t>(leaves, 1) + leaves * leaf_steps});
    }
  }
  return ways;
}

/// A symbol that can be applied again and again without adding to the size, or null.
const Symbol* weightless_cycle(const Signature& signature) {
  const auto ways = ways_to_grow(signature);
  const auto found = std::ranges::find(ways, 0u, &Growth::least_size);
  return found == ways.end() ? nullptr : found->symbol;
}

/// A bound on the nodes or the steps in a term up to this size, but for those of one plain leaf.
std::uint64_t largest_sum(const Signature& signature, std::uint64_t size,
                          std::uint64_t Growth::* added) {
  check_signature(signature);
  const std::uint64_t first_leaf = has_paths(signature) ? 0 : lightest_leaf(signature);
  const std::uint64_t room = size - std::min(size, first_leaf);
  std::uint64_t most = 0;
  for (const Growth& way : ways_to_grow(signature)) {
    if (way.least_size <= room) most = std::max(most, room * (way.*added) / way.least_size);
  }
  return most + steps_of_a_leaf(signature);
}

/// Whether each list stands below its own symbol, and nothing else does. The numbers must form a
/// tree.
bool has_lists_in_place(std::span<const std::uint8_t> term, const Signature& signature) {
  constexpr std::uint8_t no_list = 0;
  thread_local Symbols wanted;  // for each subtree to come: the link of its list
  wanted.assign(1, no_list);
  for (const std::uint8_t number : term) {
    const std::uint8_t link = wanted.back();
    if (number == run_mark || number == below_mark) {
      if ((number == run_mark) != (link != no_list)) return false;
      continue;
    }
    const Role role = number == blank_mark ? Role::plain : signature[number].role;
    if (link == no_list ? role >= Role::link : number != link && role != Role::end) return false;
    if (role == Role::link) {
      wanted.push_back(no_list);
    } else if (role == Role::variadic) {
      wanted.back() = signature[number].link;
    } else {
      wanted.pop_back();
      if (number != blank_mark) wanted.insert(wanted.end(), signature[number].arity, no_list);
    }
  }
  return true;
}

/// Whether the ends of a path come after all its steps, and are not too many.
bool has_ends_in_place(std::span<const std::uint8_t> path, const Signature& signature) {
  const std::size_t end = signature.size() - 1;
  const auto ends = static_cast<std::size_t>(std::ranges::count(path, end));
  const bool may_be_several = signature.back().role == Role::end_anywhere;
  return (ends == 1 || (ends > 1 && may_be_several)) &&
         std::ranges::all_of(path.last(ends), [&](std::uint8_t number) { return number == end; });
}

}  // namespace

Signature with_hidden_symbols(Signature signature) {
  const std::size_t given = signature.size();
  for (std::size_t i = 0; i < given; ++i) {
    if (signature[i].role != Role::variadic) continue;
    if (signature.size() == given) signature.push_back({"", 0, 0, Role::end});
    signature[i].arity = 1;
    signature[i].link = static_cast<std::uint8_t>(signature.size());
    signature.push_back({signature[i].name, 2, 0, Role::link});
  }
  return signature;
}

std::uint8_t visible_symbols(const Signature& signature) {
  std::size_t count = signature.size();
  while (count > 0 && signature[count - 1].is_hidden()) --count;
  return static_cast<std::uint8_t>(count);
}

void term_in_row(std::span<const std::uint8_t> row, const Signature& signature, Symbols& term) {
  const std::uint8_t padding = visible_symbols(signature);
  while (!row.empty() && row.back() == padding) row = row.first(row.size() - 1);
  term.assign(row.begin(), row.end());
  if (padding == signature.size()) return;
  std::ptrdiff_t vacant = 1;
  for (const std::uint8_t number : row) {
    if (number < signature.size()) vacant += std::ptrdiff_t{signature[number].arity} - 1;
  }
  if (vacant > 0) term.insert(term.end(), static_cast<std::size_t>(vacant), padding);
}

void check_symbols(const Signature& signature) {
  if (signature.size() > max_symbols) {
    const bool has_hidden = signature.back().is_hidden();
    throw std::invalid_argument(
        "a signature has at most " + std::to_string(max_symbols) + " symbols, not " +
        std::to_string(signature.size()) +
        (has_hidden ? "; a variadic symbol counts twice, and the first one three times" : ""));
  }
  lightest_leaf(signature);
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
  const bool has_lists = !signature.empty() && signature.back().role == Role::link;
  std::size_t vacant = 1, used = 0;
  for (; vacant > 0 && used < term.size(); ++used) {
    const bool is_prefix = term[used] == below_mark || (term[used] == run_mark && has_lists);
    const bool before_symbol = used + 1 < term.size() && term[used + 1] < signature.size();
    if (term[used] < signature.size()) {
      vacant = vacant - 1 + signature[term[used]].arity;
    } else if (pattern && term[used] == blank_mark) {
      --vacant;
    } else if (!(pattern && is_prefix && used > 0 && before_symbol)) {
      break;
    }
  }
  const bool is_tree = vacant == 0 && used == term.size();
  if (has_paths(signature) && (pattern || !is_tree || !has_ends_in_place(term, signature))) {
    throw std::invalid_argument("the numbers are not the steps of a path");
  }
  if (!is_tree || (has_lists && !has_lists_in_place(term, signature))) {
    throw std::invalid_argument("the symbol numbers do not form a term of the signature");
  }
}

std::uint64_t term_width(const Signature& signature, std::uint64_t size) {
  return 1 + largest_sum(signature, size, &Growth::most_nodes);
}

std::uint64_t most_steps(const Signature& signature, std::uint64_t size) {
  return largest_sum(signature, size, &Growth::most_steps);
}

std::vector<std::uint32_t> subterm_ends(std::span<const std::uint8_t> term,
                                        const Signature& signature) {
  std::vector<std::uint32_t> ends(term.size());
  for (auto i = static_cast<std::uint32_t>(term.size()); i-- > 0;) {
    ends[i] = i + 1;
    const unsigned arity =
        term[i] >= run_mark ? term[i] != blank_mark : signature.at(term[i]).arity;
    for (unsigned slot = 0; slot < arity; ++slot) ends[i] = ends.at(ends[i]);
  }
  return ends;
}

}  // namespace treeavoid
