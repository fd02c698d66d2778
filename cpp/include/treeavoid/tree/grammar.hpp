// Regular tree grammars.
#pragma once

#include <cstdint>
#include <vector>

namespace treeavoid {

/// A *sort* is a set of terms, and the grammar stands for the sort 0. It may be ambiguous.
struct Grammar {
  using Sort = std::uint32_t;

  /// The sort has the symbol, applied to terms of the sorts of the arguments.
  struct Rule {
    Sort sort;
    std::size_t symbol;
    std::vector<Sort> arguments;
  };

  /// The outer sort has every term of the inner one.
  struct Inclusion {
    Sort outer, inner;
  };

  std::size_t sorts = 1;
  std::vector<Rule> rules{};
  std::vector<Inclusion> inclusions{};
};

}  // namespace treeavoid
