#pragma once

#include <string_view>

#include "treeavoid/notation/notation.hpp"

namespace treeavoid {

/// How a notation with nested brackets writes a tree.
struct Spelling {
  std::string_view open, between, close, blank, leaf, end = "";
};

constexpr Spelling spelling_of(Notation notation) {
  switch (notation) {
    case Notation::sage:
      return {"[", ", ", "]", ".", "."};
    case Notation::brackets:
      return {"[", ",", "]", " ", " "};
    case Notation::newick:
      return {"(", ",", ")", "", "", ";"};
    case Notation::dyck:
      return {"U", "D", "", "", ""};
    case Notation::oeis:  // but the root has no brackets
      return {"(", "", ")", "0", "0"};
    default:
      return {"(", "", ")", "()", "()"};
  }
}

constexpr std::string_view one_vertex_in_words = "{\xCE\xB5}";

}  // namespace treeavoid
