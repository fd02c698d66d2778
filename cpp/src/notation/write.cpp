#include <algorithm>
#include <array>
#include <utility>

#include "spelling.hpp"
#include "treeavoid/notation/notation.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

constexpr std::array<std::string_view, 8> names{"preorder", "sage",  "brackets", "parens",
                                                "oeis",     "words", "newick",   "dyck"};

/// Calls enter(node, path) at each node and leave(node, path) after each vertex's children.
/// `path` holds the slots that lead to the node.
template <class Enter, class Leave>
void traverse(const Shape& shape, Enter enter, Leave leave) {
  std::vector<unsigned> path;
  std::vector<Node> above;
  for (const Node node : shape.nodes) {
    enter(node, path);
    if (is_vertex(node)) {
      path.push_back(0);
      above.push_back(node);
      continue;
    }
    while (!path.empty() && ++path.back() == shape.arity) {
      path.pop_back();
      leave(above.back(), path);
      above.pop_back();
    }
  }
}

std::string nested(const Shape& shape, Spelling spelling) {
  std::string text;
  traverse(
      shape,
      [&](Node node, const auto& path) {
        if (!path.empty() && path.back() > 0) text += spelling.between;
        text += is_vertex(node)       ? spelling.open
                : node == Node::blank ? spelling.blank
                                      : spelling.leaf;
      },
      [&](Node, const auto&) { text += spelling.close; });
  return text.append(spelling.end);
}

std::string oeis(const Shape& shape, bool show_edges) {
  std::string text;
  const auto bracket = [&](Node node, const auto& path, const char* pair) {
    if (!path.empty()) text += pair[show_edges && node == Node::descendant];
  };
  traverse(
      shape,
      [&](Node node, const auto& path) {
        if (is_vertex(node)) {
          bracket(node, path, "([");
        } else {
          text += '0';
        }
      },
      [&](Node node, const auto& path) { bracket(node, path, ")]"); });
  return text;
}

std::string words(const Shape& shape) {
  if (shape.size() == 1) return std::string(one_vertex_in_words);
  std::string text = "{";
  // The words can be far longer than the tree, so they are measured first.
  double letters = 0;
  for (const bool measuring : {true, false}) {
    bool childless = false;
    traverse(
        shape, [&](Node node, const auto&) { childless |= is_vertex(node); },
        [&](Node, const auto& path) {
          if (!std::exchange(childless, false)) return;
          if (measuring) {
            letters += static_cast<double>(path.size());
            return;
          }
          if (text.size() > 1) text += ", ";
          for (std::size_t i = 0; i < path.size(); ++i) {
            if (i > 0 && shape.arity > 9) text += '.';
            text += std::to_string(path[i] + 1);
          }
        });
    require(Limit::memory, 4 * letters, "the word notation of this tree");
  }
  return text + "}";
}

std::string labels(const Shape& shape) {
  const auto keys = preorder(shape);
  std::string text;
  for (const Label key : keys) {
    if (keys.size() > 9 && !text.empty()) text += ' ';
    text += std::to_string(key);
  }
  return text;
}

}  // namespace

Notation notation_named(std::string_view name) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<Notation>(found - names.begin());
  std::string message = "unknown notation '" + std::string(name) + "'; choose from ";
  for (const auto known : names) message.append(known).append(known == names.back() ? "" : ", ");
  throw std::invalid_argument(message);
}

std::string write_tree(const Shape& tree, Notation notation) {
  switch (notation) {
    case Notation::preorder:
      return labels(tree);
    case Notation::sage:
    case Notation::brackets:
    case Notation::parens:
    case Notation::newick:
      return nested(tree, spelling_of(notation));
    case Notation::dyck:
      if (tree.arity != 2) throw std::invalid_argument("'dyck' is for binary trees");
      return nested(tree, spelling_of(notation));
    case Notation::oeis:
      return oeis(tree, false);
    case Notation::words:
      return words(tree);
  }
  throw std::invalid_argument("unknown notation");
}

std::string write_pattern(const Shape& pattern, Notation notation) {
  const auto has = [&](Node node) {
    const bool at_root = !is_vertex(node) && pattern.nodes[0] == node;
    return at_root || std::count(pattern.nodes.begin() + 1, pattern.nodes.end(), node) > 0;
  };
  const bool exact = !has(Node::blank);
  if (notation == Notation::dyck) throw std::invalid_argument("'dyck' is for trees, not patterns");
  if (notation == Notation::newick) {
    if (is_unordered(pattern) && exact && !has(Node::descendant)) {
      Shape tree = pattern;
      std::ranges::replace(tree.nodes, Node::leaf, Node::blank);
      return write_tree(tree, notation);
    }
    throw std::invalid_argument(
        "'newick' is for trees, and for unordered exact contiguous patterns");
  }
  std::string text =
      std::string(is_unordered(pattern) ? "unordered " : "") + (exact ? "exact " : "");
  bool edges_shown = !has(Node::descendant) && !has(Node::branch);
  if (notation == Notation::parens && !exact) {
    text += nested(pattern, {"(", "", ")", "L", "()"});
  } else if (has(Node::leaf) && !exact) {
    throw std::invalid_argument("only 'parens' can write true leaves beside blanks");
  } else if (notation == Notation::oeis && !has(Node::branch)) {
    text += oeis(pattern, true);
    edges_shown = true;
  } else if (pattern.size() == 0 &&
             (notation == Notation::preorder || notation == Notation::brackets)) {
    text += "\xCE\xB5";
  } else {
    text += write_tree(pattern, notation);
    edges_shown &= notation != Notation::preorder;
  }
  if (edges_shown) return text;
  text += ',';
  for (std::size_t i = 1; i < pattern.nodes.size(); ++i) {
    if (is_vertex(pattern.nodes[i])) {
      text += static_cast<char>('0' + static_cast<int>(pattern.nodes[i]));
    }
  }
  return text;
}

}  // namespace treeavoid
