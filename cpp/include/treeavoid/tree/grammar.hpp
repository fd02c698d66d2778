// Regular tree grammars.
#pragma once

#include <cstdint>
#include <vector>

namespace treeavoid {

/// A *sort* is a nonterminal, and stands for the set of the terms that it derives. The sort 0 is
/// the start. The grammar may be ambiguous.
struct Grammar {
  using Sort = std::uint32_t;

  /// The production sort -> symbol(arguments...).
  struct Rule {
    Sort sort;
    std::size_t symbol;
    std::vector<Sort> arguments;
  };

  /// The production outer -> inner, by which the outer sort has every term of the inner one.
  struct Inclusion {
    Sort outer, inner;
  };

  std::size_t sorts = 1;
  std::vector<Rule> rules{};
  std::vector<Inclusion> inclusions{};
};

}  // namespace treeavoid
