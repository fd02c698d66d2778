#include "newick.hpp"

#include <algorithm>
#include <cctype>
#include <string>
#include <vector>

#include "scanner.hpp"
#include "treeavoid/notation/notation.hpp"
#include "treeavoid/notation/phylogenies.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

void skip_comments(Scanner& in) {
  while (in.peek() == '[') {
    const std::size_t start = in.position();
    std::size_t depth = 0;
    do {
      if (in.done()) in.fail_at(start, "this comment is never closed");
      const char c = in.next();
      depth = depth + (c == '[') - (c == ']');
    } while (depth > 0);
  }
}

bool ends_name(char c) { return c == '\0' || is_one_of(c, "()[]:;,"); }

std::string shown(std::string_view name) {
  name = name.substr(0, name.find_last_not_of(" \t\r\n") + 1);
  return Scanner::printed(name.substr(0, 60));
}

/// The length of the decimal number with which the text starts, perhaps with an exponent; or 0.
std::size_t decimal_length(std::string_view text) {
  std::size_t at = 0;
  const auto take = [&](std::string_view any) {
    const bool is_next = at < text.size() && is_one_of(text[at], any);
    at += is_next;
    return is_next;
  };
  const auto take_digits = [&] {
    const std::size_t start = at;
    while (at < text.size() && is_digit(text[at])) ++at;
    return at - start;
  };
  take("+-");
  std::size_t figures = take_digits();
  if (take(".")) figures += take_digits();
  if (take("eE")) {
    take("+-");
    if (take_digits() == 0) return 0;
  }
  return figures > 0 ? at : 0;
}

/// Whether the text is such a number, or one of inf and nan.
bool is_number(std::string text) {
  for (char& c : text) c = lower(c);
  const std::string_view word = std::string_view(text).substr(is_one_of(text[0], "+-"));
  return decimal_length(text) == text.size() || word == "inf" || word == "infinity" ||
         word == "nan" || word == "na";
}

/// A length may be left out, as in the support values of extended Newick.
void skip_length(Scanner& in, std::string_view text) {
  skip_comments(in);
  const std::size_t start = in.position();
  const std::string_view rest = in.rest();
  if (const std::size_t end = decimal_length(rest);
      end < rest.size() && is_one_of(rest[end], ",);")) {
    return in.skip(end);  // the usual case, without blanks or comments
  }
  std::string length;
  for (; !ends_name(in.peek()); skip_comments(in)) {
    if (!length.empty() && in.adjacent() == ' ') length += ' ';
    length += in.next();
  }
  if (length.empty() || is_number(length)) return;
  in.fail_at(start, "the branch length " + shown(text.substr(start, in.position() - start)) +
                        " is not a number");
}

/// Reads what may follow a node, and returns its name as written. A quote opens only at the start
/// of a name, so an apostrophe within one is a letter. Within quotes, a quote is doubled.
std::string_view read_label(Scanner& in, std::string_view text) {
  skip_comments(in);
  const std::size_t start = in.position();
  while (is_one_of(in.peek(), "'\"")) {
    for (const char quote = in.next(); !in.take(quote); in.next()) {
      if (in.done()) in.fail_at(start, "this quote is never closed");
    }
  }
  std::size_t end = in.position();
  for (skip_comments(in); !ends_name(in.peek()); skip_comments(in)) {
    if (const std::size_t letters = plain_letters(in.rest())) {
      in.skip(letters);
    } else {
      in.next();
    }
    end = in.position();
  }
  while (in.take(':')) skip_length(in, text);
  return text.substr(start, end - start);
}

/// The name that a label stands for: without its quotes, or else without the comments within it.
std::string unquoted(std::string_view label) {
  const char quote = !label.empty() && is_one_of(label[0], "'\"") ? label[0] : '\0';
  std::string name;
  std::size_t depth = 0;
  for (std::size_t i = quote ? 1 : 0; i < label.size(); ++i) {
    const char c = label[i];
    if (!quote) {
      depth += c == '[';
      if (depth == 0) name += c;
      depth -= c == ']';
    } else if (c != quote) {
      name += c;
    } else if (i + 1 < label.size() && label[i + 1] == quote) {
      name += label[i++];
    }
  }
  return name;
}

/// A tree of one leaf is a name and ';', and so is a command of some other language.
void refuse_command(const Scanner& in, std::string_view name) {
  std::string word = shown(name);
  for (char& c : word) c = lower(c);
  const bool quoted = !word.empty() && is_one_of(word[0], "'\"");
  if (quoted || (word.find_first_of(" =") == word.npos && word != "end" && word != "endblock")) {
    return;
  }
  in.fail_at(0, "this is no tree; a Newick tree starts with '('");
}

/// Whether the scanner is at "(1, 3, 2)" or "(21543, -01-)". It gives the digits before the first
/// separator, whether what follows that can be edges, and whether a ';' comes next.
struct Tuple {
  bool found = false, edges = true, ended = false;
  std::size_t first_digits = 0;

  explicit Tuple(Scanner in) {
    for (in.next(); is_digit(in.peek()) && (first_digits == 0 || in.adjacent() != ' '); in.next()) {
      ++first_digits;
    }
    edges = in.take(',');
    for (; is_one_of(in.peek(), "0123456789,-/") || in.peek() == Scanner::half; in.next()) {
      edges &= is_one_of(in.peek(), "012-") || in.peek() == Scanner::half;
    }
    found = first_digits > 0 && in.take(')');
    ended = in.peek() == ';';
    found &= ended || in.done() || in.peek() == '#';
  }
};

/// An inner node of which the ')' is still to come.
struct OpenNode {
  std::size_t position;  // in the text
  std::size_t index;     // among all nodes, in preorder
  std::size_t children = 0;
  std::string_view first_leaf = {};
};

/// Calls open() at each '(', leaf(label) at each leaf, and close(node, label, is_root) at each ')'.
/// The labels are as they are written.
template <class Open, class Leaf, class Close>
void walk_newick(std::string_view text, Open open, Leaf leaf, Close close) {
  Scanner in(text, 0, text.size());
  std::vector<OpenNode> above;
  std::size_t nodes = 0, inner_nodes = 0;
  do {
    for (skip_comments(in); in.peek() == '('; skip_comments(in)) {
      require(Limit::tree_size, static_cast<double>(++inner_nodes), "the tree");
      above.push_back({in.position(), nodes++});
      open();
      in.next();
    }
    std::string_view first_leaf = read_label(in, text);
    if (above.empty()) refuse_command(in, first_leaf);
    leaf(first_leaf);
    ++nodes;
    for (; !above.empty(); above.pop_back()) {
      OpenNode& node = above.back();
      if (node.children++ == 0) node.first_leaf = first_leaf;
      if (in.take(',')) break;
      in.expect(')');
      close(node, read_label(in, text), above.size() == 1);
      first_leaf = node.first_leaf;
    }
  } while (!above.empty());
  in.expect(';');
  skip_comments(in);
  if (!in.done()) in.fail("one tree is wanted here, but more follows");
}

Rooting rooting_before_tree(std::string_view text) {
  Scanner in(text, 0, text.size());
  skip_comments(in);
  return rooting_in(text.substr(0, in.position()));
}

}  // namespace

bool starts_as_newick(std::string_view text, bool patterns_too) {
  Scanner in(text, 0, text.size());
  // Leading brackets are comments if they hold what no tree in brackets does.
  const bool bracketed = in.peek() == '[';
  bool remark = false;
  std::size_t depth = 0, symbols = 0;
  for (; !in.done() && (depth > 0 || in.peek() == '['); ++symbols) {
    const char c = in.next();
    depth = depth + (c == '[') - (c == ']');
    remark |= !is_one_of(c, "[]().,-/0123456789") && c != Scanner::half;
  }
  if (remark || (in.done() && symbols == 1)) return true;
  if (in.peek() == '(') {
    if (const Tuple tuple(in); tuple.found && !bracketed) {
      return tuple.ended && !(patterns_too && tuple.edges && tuple.first_digits >= 3);
    }
    while (is_one_of(in.peek(), "(0[]L")) in.next();
    return in.peek() != ')';
  }
  if (bracketed || text.find(';') == text.npos) return false;
  if (Scanner word = in; patterns_too && (word.take("exact") || word.take("unordered") ||
                                          (word.take('L') && is_one_of(word.peek(), ";,")))) {
    return false;
  }
  if (in.take(';')) return in.done() || is_one_of(in.peek(), "[#");
  return in.peek() == '\'' || std::isalpha(static_cast<unsigned char>(in.peek()));
}

Shape read_newick(std::string_view text, unsigned arity) {
  Shape tree{arity, {}};
  const auto check_degree = [&](const OpenNode& node, std::string_view name, bool is_root) {
    if (node.children == arity) return;
    std::string cause = is_root ? "the root" : "the node";
    if (!name.empty()) cause.append(" ").append(shown(name));
    if (!node.first_leaf.empty()) cause += ", whose first leaf is " + shown(node.first_leaf) + ",";
    cause +=
        " has " + std::to_string(node.children) + (node.children == 1 ? " child" : " children");
    cause += ", but the arity is " + std::to_string(arity);
    if (arity == 2) {
      cause +=
          "; this needs a rooted binary tree, but Phylogeny finds clades in any, as does match "
          "without --embeddings";
    }
    Scanner(text, 0, text.size()).fail_at(node.position, cause);
  };
  walk_newick(
      text, [&] { tree.nodes.push_back(Node::child); },
      [&](std::string_view) { tree.nodes.push_back(Node::blank); }, check_degree);
  checked_keys(tree.nodes.size() / arity, arity);
  return tree;
}

Phylogeny read_phylogeny(std::string_view text, const Translation& translation) {
  Phylogeny phylogeny;
  auto& degrees = phylogeny.degrees;
  const auto add_leaf = [&](std::string_view label) {
    if (degrees.size() % 4096 == 0) {
      require(Limit::tree_size, static_cast<double>(phylogeny.leaves()) - 1, "the tree");
    }
    if (translation.empty() && plain_letters(label) == label.size()) {
      return phylogeny.add_leaf(label);
    }
    const std::string name = unquoted(label);
    const auto species = translation.find(name);
    phylogeny.add_leaf(species == translation.end() ? name : species->second);
  };
  walk_newick(
      text, [&] { degrees.push_back(0); }, add_leaf,
      [&](const OpenNode& node, std::string_view, bool) {
        degrees[node.index] = static_cast<std::uint32_t>(node.children);
      });
  std::erase(degrees, 1u);
  const Rooting mark = rooting_before_tree(text);
  phylogeny.is_rooted = mark == Rooting::unmarked ? degrees[0] != 3 : mark == Rooting::rooted;
  return phylogeny;
}

bool is_marked_unrooted(std::string_view text) {
  return rooting_before_tree(text) == Rooting::unrooted;
}

Rooting rooting_in(std::string_view comments) {
  Rooting found = Rooting::unmarked;
  std::size_t depth = 0;
  for (std::size_t at = 0; at + 3 < comments.size(); ++at) {
    if (depth == 0 && comments.substr(at, 2) == "[&" && is_one_of(comments[at + 3], "], ")) {
      if (lower(comments[at + 2]) == 'r') found = Rooting::rooted;
      if (lower(comments[at + 2]) == 'u') found = Rooting::unrooted;
    }
    depth = depth + (comments[at] == '[') - (comments[at] == ']' && depth > 0);
  }
  return found;
}

std::vector<std::vector<std::string>> words_in(std::string_view text) {
  std::vector<std::vector<std::string>> groups(1);
  std::size_t depth = 0;  // of comments
  for (std::size_t at = 0; at < text.size();) {
    const char c = text[at];
    if (depth > 0 || is_one_of(c, "[, \t\n")) {
      if (depth == 0 && c == ',') groups.emplace_back();
      depth = depth + (c == '[') - (c == ']');
      ++at;
      continue;
    }
    const std::size_t start = at;
    if (is_one_of(c, "'\"")) {
      // A doubled quote closes and opens again.
      while (at < text.size() && text[at] == c) {
        at = std::min(text.find(c, at + 1), text.size()) + 1;
      }
    } else {
      at = text.find_first_of("[, \t\n", at);
    }
    groups.back().push_back(unquoted(text.substr(start, at - start)));
  }
  return groups;
}

}  // namespace treeavoid
