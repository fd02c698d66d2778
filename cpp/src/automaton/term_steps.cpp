#include <algorithm>
#include <array>

#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {

// Terms act only on the left or as members, and lists only on the right. So a term's state is its
// left number with whether it accepts, and a list's is its right number.
TermSteps::TermSteps(const Automaton& automaton) {
  const Signature& signature = automaton.signature;
  check_signature(signature);
  // A weightless symbol has several arguments and all constants weigh. Then each symbol gets one
  // more for each argument past its first, which in any term adds up to one less.
  offset =
      std::ranges::any_of(signature, [](const Symbol& s) { return s.arity > 0 && s.weight == 0; });
  std::vector<State> tags;
  State tag = automaton.states() > 0 ? 0 : dead;
  for (const Symbol& symbol : signature) {
    weights.push_back(symbol.weight + offset * symbol.arity - offset);
    arities.push_back(symbol.arity);
    tags.push_back(tag = automaton.join(0, tag));
  }
  const unsigned widest = std::ranges::max(arities);

  Interner<std::uint32_t> term_states(2);
  std::vector<Interner<std::uint32_t>> list_states(widest + 1, Interner<std::uint32_t>(1));
  if (automaton.states() > 0) list_states[0].number(&automaton.right[0]);
  const auto apply = [&](std::size_t symbol, std::uint32_t list) {
    const std::uint32_t right = *list_states[arities[symbol]][list];
    const State q =
        tags[symbol] == dead ? dead : automaton.step(automaton.left[tags[symbol]], right);
    if (q == dead) return dead;
    return term_states.number(
        std::array<std::uint32_t, 2>{automaton.left[q], automaton.accepting[q]}.data());
  };
  const auto prepend = [&](std::uint32_t term, unsigned length, std::uint32_t list) {
    const State q = automaton.step(term_states[term][0], *list_states[length][list]);
    return q == dead ? dead : list_states[length + 1].number(&automaton.right[q]);
  };

  // Each state is met with all those that were done before it, until no state is new.
  std::vector<std::uint32_t> lists_done(widest + 1);
  std::uint32_t terms_done = 0;
  for (bool more = true; more;) {
    for (unsigned length = 0; length <= widest; ++length) {
      for (std::uint32_t& list = lists_done[length]; list < list_states[length].size(); ++list) {
        poll(8 * (terms_done + signature.size()));
        for (std::size_t symbol = 0; symbol < signature.size(); ++symbol) {
          if (arities[symbol] == length) apply(symbol, list);
        }
        for (std::uint32_t term = 0; length < widest && term < terms_done; ++term) {
          prepend(term, length, list);
        }
      }
    }
    for (more = false; terms_done < term_states.size(); ++terms_done, more = true) {
      for (unsigned length = 0; length < widest; ++length) {
        poll(8 * lists_done[length]);
        for (std::uint32_t list = 0; list < lists_done[length]; ++list) {
          prepend(terms_done, length, list);
        }
      }
    }
  }

  for (std::uint32_t term = 0; term < terms_done; ++term) {
    accepting.push_back(term_states[term][1] != 0);
  }
  lists.assign(lists_done.begin(), lists_done.end());
  for (unsigned length = 0; length < widest; ++length) {
    auto& table = prepended.emplace_back();
    for (std::uint32_t term = 0; term < terms_done; ++term) {
      poll(8 * lists[length]);
      for (std::uint32_t list = 0; list < lists[length]; ++list) {
        table.push_back(prepend(term, length, list));
      }
    }
  }
  for (std::size_t symbol = 0; symbol < signature.size(); ++symbol) {
    applied.emplace_back();
    marks.emplace_back();
    for (std::uint32_t list = 0; list < lists[arities[symbol]]; ++list) {
      const bool has_marks =
          applied.back().emplace_back(apply(symbol, list)) != dead && !automaton.marks.empty();
      const std::size_t row = has_marks ? automaton.left[tags[symbol]] : 0;
      const std::size_t cell = row * automaton.rights + *list_states[arities[symbol]][list];
      marks.back().push_back(has_marks ? automaton.marks[cell] : 0);
    }
  }
}

}  // namespace treeavoid
