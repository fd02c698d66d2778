#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "newick.hpp"
#include "scanner.hpp"
#include "treeavoid/automaton/automaton.hpp"
#include "treeavoid/notation/notation.hpp"
#include "treeavoid/notation/records.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

using std::to_string;

/// Where the edges of a pattern start: at its last comma, or at the one before a tuple of edges.
std::size_t edges_comma(Scanner in) {
  const std::size_t last = in.last(',');
  while (!in.done() && in.peek() != '(') {
    const std::size_t position = in.position();
    if (in.next() == ',' && in.peek() == '(') return position;
  }
  return last;
}

/// Reads one tree or pattern: a shape in any notation, then for a pattern perhaps its edges.
class Reader {
 public:
  Reader(Scanner scanner, unsigned arity, bool pattern)
      : in_(scanner), arity_(arity), pattern_(pattern) {
    if (arity != 0) check_arity(arity);
  }

  Shape read() {
    const std::size_t first = in_.position();
    bool unordered = pattern_ && in_.take("unordered");
    const bool exact = pattern_ && in_.take("exact");
    unordered = unordered || (exact && in_.take("unordered"));
    if (pattern_ && in_.done()) in_.fail("the pattern is empty");
    const std::size_t start = in_.position();
    read_shape();
    if (pattern_ && in_.take(',')) {
      read_edges();
    } else if (needs_edges_ && !exact) {
      refuse_without_edges(start);
    }
    if (closer_ != '\0') in_.expect(closer_);
    if (!in_.done()) in_.unexpected();
    if (exact) std::ranges::replace(shape_.nodes, Node::blank, Node::leaf);
    if (unordered && std::ranges::count(shape_.nodes, Node::branch) > 0) {
      in_.fail_at(first, "an unordered pattern has no branch edge");
    }
    if (unordered && shape_.size() > 0) shape_.nodes[0] = unordered_root;
    if (!dashes_.empty()) check_dashes();
    return std::move(shape_);
  }

 private:
  void read_shape() {
    Scanner ahead = in_;
    const char first = ahead.next(), second = ahead.next();
    const auto starts_label = [](char c) { return is_digit(c) && c != '0'; };
    if (first == 't' && (is_digit(second) || second == '_')) return read_index();
    if (first == '{' && (is_digit(second) || second == Scanner::epsilon)) return read_words();
    if (first == '\0' || first == Scanner::epsilon || starts_label(first)) return read_preorder();
    if ((first == '(' || first == '[') && starts_label(second)) {
      closer_ = in_.next() == '(' ? ')' : ']';
      return read_preorder();
    }
    ahead = in_;
    while (ahead.peek() == '(' || ahead.peek() == '[') ahead.next();
    if (ahead.peek() == '0') return read_oeis();
    if (first == '[' || first == '.') return read_brackets();
    if (first == '(' || first == '{' || first == 'L') return read_parens();
    if (first == 'U' && !pattern_) return read_dyck();
    const std::string_view rest = in_.rest();
    const bool is_like_term = std::isalpha(static_cast<unsigned char>(first)) &&
                              rest.find('(') != rest.npos && first != 'U' && first != 'D';
    in_.fail(in_.describe() + " starts no known notation" +
             (is_like_term ? "; a term needs its symbols, as in signature='f/2 x/0' or --signature"
                           : ""));
  }

  /// Sage's convention: a vertex is U, its left subtree, D, and its right subtree.
  void read_dyck() {
    if (arity_ > 2) in_.fail("a Dyck path is a binary tree, not one of arity " + to_string(arity_));
    std::size_t height = 0;
    for (; is_one_of(in_.peek(), "UD"); in_.next()) {
      const bool rises = in_.peek() == 'U';
      if (!rises && height == 0) in_.fail("the Dyck path goes below height 0");
      height = rises ? height + 1 : height - 1;
      shape_.nodes.push_back(rises ? Node::child : Node::blank);
    }
    if (!in_.done()) in_.unexpected();
    if (height > 0) in_.fail("the Dyck path ends at height " + to_string(height) + ", not at 0");
    shape_.nodes.push_back(Node::blank);
    settle_arity();
  }

  void check_size(std::size_t size) const {
    require(pattern_ ? Limit::pattern_size : Limit::tree_size, static_cast<double>(size),
            pattern_ ? "the pattern" : "the tree");
  }

  void settle_arity() {
    shape_.arity = arity_ == 0 ? 2 : arity_;
    check_size(shape_.size());
    checked_keys(shape_.size(), shape_.arity);
  }

  // The nested notations share these three steps.

  void add(Node node) {
    if (!open_.empty()) ++open_.back().children;
    shape_.nodes.push_back(node);
  }

  void open(Node node, std::size_t position, char closer) {
    if (++vertices_ % 4096 == 0) check_size(vertices_);
    add(node);
    open_.push_back({position, 0, closer});
  }

  void close() {
    const Open vertex = open_.back();
    if (vertex.closer != '\0') in_.expect(vertex.closer);
    open_.pop_back();
    const auto has = [&] {
      return "this vertex has " + to_string(vertex.children) +
             (vertex.children == 1 ? " child" : " children");
    };
    if (arity_ == 0) {
      if (vertex.children < 2 || vertex.children > max_arity) {
        in_.fail_at(vertex.position, has() + ", but needs from 2 to " + to_string(max_arity));
      }
      arity_ = static_cast<unsigned>(vertex.children);
    }
    if (vertex.children != arity_) {
      in_.fail_at(vertex.position,
                  "mixed arities: " + has() + ", but the arity is " + to_string(arity_));
    }
  }

  /// Sage's [[., .], .], and the same with nothing for a leaf.
  void read_brackets() {
    do {
      while (in_.peek() == '[') {
        open(Node::child, in_.position(), ']');
        in_.next();
      }
      in_.take('.');
      add(Node::blank);
      while (!open_.empty() && !in_.take(',')) close();
    } while (!open_.empty());
    settle_arity();
  }

  /// (L(()L)) and {{___}, {}}.
  void read_parens() {
    bool blanks = false;
    do {
      const std::size_t position = in_.position();
      const char c = in_.peek();
      if (c == 'L' || c == '(' || c == '{') {
        in_.next();
        const char closer = c == '(' ? ')' : '}';
        const bool blank = c == 'L' || (c == '{' && in_.take("___"));
        if (blank && !pattern_) in_.fail_at(position, "a blank belongs in a pattern, not a tree");
        if (blank && c == '{') in_.expect('}');
        if (!blank && !in_.take(closer)) {
          open(Node::child, position, closer);
          continue;
        }
        add(blank ? Node::blank : Node::leaf);
        blanks |= blank;
      } else {
        close();
      }
      if (!open_.empty()) in_.take(',');
    } while (!open_.empty());
    if (!blanks) std::ranges::replace(shape_.nodes, Node::leaf, Node::blank);
    settle_arity();
  }

  /// 0[0(00)]: the root has no brackets, and square ones mark a descendant edge.
  void read_oeis() {
    open(Node::child, in_.position(), '\0');
    for (char c; (c = in_.peek()) == '0' || c == '(' || c == '[' || open_.size() > 1;) {
      if (c == '[' && !pattern_) in_.fail("a descendant edge belongs in a pattern, not a tree");
      if (c == '0') {
        add(Node::blank);
        in_.next();
      } else if (c == '(' || c == '[') {
        open(c == '(' ? Node::child : Node::descendant, in_.position(), c == '(' ? ')' : ']');
        in_.next();
      } else {
        close();
      }
    }
    if (is_digit(in_.peek())) in_.fail("labels start at 1, and the OEIS notation has only 0");
    if (open_[0].children == 1 && shape_.nodes[1] != Node::descendant) {
      shape_.nodes.erase(shape_.nodes.begin());  // the empty tree, or a root in parentheses
    } else {
      close();
    }
    edges_given_ = std::ranges::count(shape_.nodes, Node::descendant) > 0;
    settle_arity();
  }

  Label read_number() {
    const std::size_t position = in_.position();
    std::uint64_t value = 0;
    if (!is_digit(in_.peek())) in_.unexpected();
    do {
      value = 10 * value + static_cast<unsigned>(in_.next() - '0');
      if (value >> 31 != 0) in_.fail_at(position, "this number is too large");
    } while (is_digit(in_.adjacent()));
    return static_cast<Label>(value);
  }

  /// Rowland's t65, as "t65 with 7 leaves" or "t65/7": the binary trees in lexicographic order.
  void read_index() {
    const std::size_t start = in_.position();
    in_.next();
    in_.take('_');
    const Label index = read_number();
    const std::string name = std::string("t").append(to_string(index));
    if (!in_.take('/') && !in_.take("with")) {
      in_.fail_at(start, name + " needs its number of leaves, as in " + name + " with 7 leaves");
    }
    const Label leaves = read_number();
    if (!in_.take("leaves")) in_.take("leaf");
    if (arity_ > 2) in_.fail_at(start, "Rowland's indices are for binary trees");
    if (leaves < 1 || leaves > 36) in_.fail_at(start, "an index goes with 1 to 36 leaves");
    std::vector<std::uint64_t> trees{1};  // by size
    while (trees.size() < leaves) {
      trees.push_back(std::inner_product(trees.begin(), trees.end(), trees.rbegin(), 0ULL));
    }
    if (index < 1 || index > trees.back()) {
      in_.fail_at(start, "the trees with " + to_string(leaves) + " leaves are t1 to t" +
                             to_string(trees.back()));
    }
    std::vector<std::pair<std::size_t, std::uint64_t>> pending{{leaves - 1, index - 1}};
    while (!pending.empty()) {
      auto [size, rank] = pending.back();
      pending.pop_back();
      shape_.nodes.push_back(size == 0 ? Node::blank : Node::child);
      if (size == 0) continue;
      std::size_t left = 0, right = size - 1;
      while (rank >= trees[left] * trees[right]) rank -= trees[left++] * trees[right--];
      pending.emplace_back(right, rank % trees[right]);
      pending.emplace_back(left, rank / trees[right]);
    }
    settle_arity();
  }

  /// {21, 23, 321}: the paths to the vertices without children.
  void read_words() {
    if (arity_ == 0) in_.fail("word notation does not show the arity; give it, such as arity 3");
    in_.next();
    std::vector<std::uint32_t> child(arity_);  // of vertex v at v * arity + letter - 1; 0 for none
    do {
      if (in_.take(Scanner::epsilon)) continue;
      std::size_t vertex = 0;
      do {
        const std::size_t position = in_.position();
        if (!is_digit(in_.peek())) in_.unexpected();
        const Label letter = arity_ > 9 ? read_number() : static_cast<Label>(in_.next() - '0');
        if (letter == 0 || letter > arity_) {
          in_.fail_at(position, "letter " + to_string(letter) + " is not between 1 and the arity " +
                                    to_string(arity_));
        }
        const std::size_t slot = vertex * arity_ + letter - 1;
        if (child[slot] == 0) {
          child[slot] = static_cast<std::uint32_t>(child.size() / arity_);
          check_size(child[slot] + 1);
          checked_keys(child[slot] + 1, arity_);
          child.resize(child.size() + arity_);
        }
        vertex = child[slot];
      } while (in_.take('.') || is_digit(in_.adjacent()));
    } while (in_.take(','));
    in_.expect('}');
    std::vector<std::uint32_t> pending(child.rend() - arity_, child.rend());
    for (shape_.nodes.push_back(Node::child); !pending.empty();) {
      const std::size_t vertex = pending.back();
      pending.pop_back();
      shape_.nodes.push_back(vertex == 0 ? Node::blank : Node::child);
      for (unsigned slot = arity_; vertex != 0 && slot-- > 0;) {
        pending.push_back(child[vertex * arity_ + slot]);
      }
    }
    settle_arity();
  }

  void read_preorder() {
    const std::size_t start = in_.position();
    const unsigned arity = arity_ == 0 ? 2 : arity_;
    const std::size_t end = pattern_ ? edges_comma(in_) : std::string_view::npos;
    std::vector<Label> labels;
    Scanner ahead = in_;
    if (is_digit(ahead.peek())) {
      do ahead.next();
      while (is_digit(ahead.adjacent()));
    }
    const bool separated =
        is_digit(ahead.peek()) || (ahead.peek() == ',' && ahead.position() != end);
    if (!in_.take(Scanner::epsilon)) {
      while (is_digit(in_.peek())) {
        labels.push_back(separated ? read_number() : static_cast<Label>(in_.next() - '0'));
        if (labels.size() % 4096 == 0) check_size(labels.size() / (arity - 1));
        if (in_.peek() == ',' && in_.position() != end) in_.next();
      }
    }
    if (!in_.done() && in_.peek() != ',' && in_.peek() != closer_) in_.unexpected();
    if (!separated && labels.size() > 9) {
      in_.fail_at(start, "from 10 labels on, they need separators, such as blanks");
    }
    try {
      shape_ = from_preorder(labels, arity);
    } catch (const std::invalid_argument& error) {
      in_.fail_at(start, error.what());
    }
    settle_arity();
    needs_edges_ = pattern_ && shape_.size() > 1;
  }

  [[noreturn]] void refuse_without_edges(std::size_t start) {
    const std::string child = write_pattern(shape_, Notation::preorder);
    std::replace(shape_.nodes.begin() + 1, shape_.nodes.end(), Node::child, Node::descendant);
    in_.fail_at(start, "the pattern has no edges; write " + child + " for child edges, or " +
                           write_pattern(shape_, Notation::preorder) + " for descendant edges");
  }

  void read_edges() {
    const std::size_t start = in_.position();
    if (edges_given_) in_.fail("the edges are given twice");
    std::vector<std::pair<Node, std::size_t>> edges;  // with the place of a dash, or 0
    const bool tuple = in_.take('(');
    while (!in_.done() && in_.peek() != (tuple ? ')' : closer_)) {
      const std::size_t position = in_.position();
      if (in_.take("1/2") || in_.take('2') || in_.take(Scanner::half)) {
        edges.emplace_back(Node::branch, 0);
      } else if (in_.take('1')) {
        edges.emplace_back(Node::child, 0);
      } else if (in_.take('0')) {
        edges.emplace_back(Node::descendant, 0);
      } else if (in_.take('-')) {
        edges.emplace_back(Node::descendant, position);
      } else {
        in_.fail("an edge is 0, 1, 2 or -, not " + in_.describe());
      }
      if (tuple) in_.take(',');
    }
    if (tuple) in_.expect(')');
    const std::size_t wanted = std::max<std::size_t>(shape_.size(), 1) - 1;
    if (edges.size() != wanted) {
      in_.fail_at(start, "a pattern of size " + to_string(shape_.size()) + " and arity " +
                             to_string(shape_.arity) + " has " + to_string(wanted) +
                             (wanted == 1 ? " edge" : " edges") + ", not " +
                             to_string(edges.size()));
    }
    auto edge = edges.begin();
    for (std::size_t i = 1; i < shape_.nodes.size(); ++i) {
      if (!is_vertex(shape_.nodes[i])) continue;
      shape_.nodes[i] = edge->first;
      if (edge->second != 0) dashes_.emplace_back(i, edge->second);
      ++edge;
    }
  }

  /// Classes grow with each 0 that becomes 1, so the two extremes decide for all readings.
  void check_dashes() const {
    const auto loosest = avoiding_automaton({&shape_, 1}, shape_.arity);
    Shape tighter = shape_;
    for (const auto& [node, position] : dashes_) {
      tighter.nodes[node] = Node::child;
      if (avoiding_automaton({&tighter, 1}, shape_.arity) != loosest) {
        in_.fail_at(position, "0 and 1 give different classes here, so '-' is ambiguous");
      }
    }
  }

  struct Open {
    std::size_t position, children;
    char closer;
  };

  Scanner in_;
  unsigned arity_;
  bool pattern_;
  Shape shape_{2, {}};
  std::vector<Open> open_;
  std::size_t vertices_ = 0;
  std::vector<std::pair<std::size_t, std::size_t>> dashes_;  // the node, and the place in the text
  char closer_ = '\0';                                       // of brackets around a preorder
  bool needs_edges_ = false, edges_given_ = false;
};

std::string only_tree_of_file(std::string_view text) {
  Records records([&] { return std::string(std::exchange(text, "")); }, Records::trees);
  std::string first(records.next()->text);
  if (records.next()) throw NotationError("one tree is wanted here, but the file has more");
  return first;
}

bool is_pattern(std::string_view text, std::size_t start, std::size_t end, unsigned arity) {
  try {
    Reader(Scanner(text, start, end), arity, true).read();
    return true;
  } catch (const NotationError&) {
    return false;
  }
}

/// Throws if the text starts with two whole patterns that no ';' separates.
void refuse_two_patterns(std::string_view text, std::size_t start, std::size_t end,
                         unsigned arity) {
  std::vector<std::size_t> gaps;
  for (std::size_t i = start + 1; i < end && gaps.size() < 32; ++i) {
    if (is_one_of(text[i], " ,\t\n")) gaps.push_back(i);
  }
  gaps.push_back(end);
  const auto is_whole = [&](std::size_t first, std::size_t last) {
    const std::string_view part = text.substr(first, last - first);
    return part.find_first_of(",([{/") != part.npos && is_pattern(text, first, last, arity);
  };
  for (const std::size_t gap : gaps) {
    if (!is_whole(start, gap)) continue;
    for (const std::size_t last : gaps) {
      if (last > gap + 1 && is_whole(gap + 1, last)) {
        Scanner(text, start, end).fail_at(gap, "a ';' is missing between two patterns");
      }
    }
  }
}

/// Whether it starts as (132, (1, 0)) does, with a preorder and not with the name of a leaf.
bool starts_with_preorder(std::string_view text) {
  const auto opened = std::ranges::count(text, '(');
  const auto digits = std::ranges::count_if(text.substr(0, 3), is_digit);
  return (opened == 1 && digits > 0) ||
         (opened == 2 && digits == 2 &&
          text.find_first_not_of("012-/, ();", text.rfind('(')) == text.npos);
}

bool is_like_pattern_of_paths(std::string_view text) {
  text = text.substr(0, text.find('@'));
  return text.find_first_of("UD") != text.npos &&
         text.find_first_not_of("UDFGHL ^$.|()[]{,}*+?0123456789") == text.npos;
}

/// Text is Newick only if it is no other pattern. Labels in parentheses are a mistyped pattern.
Shape read_one_pattern(std::string_view text, std::size_t start, std::size_t end, unsigned arity) {
  Scanner scanner(text, start, end);
  try {
    return Reader(scanner, arity, true).read();
  } catch (const NotationError& error) {
    refuse_two_patterns(text, start, end, arity);
    while (scanner.take("unordered") || scanner.take("exact")) {
    }
    const std::string_view rest = text.substr(scanner.position(), end + 1 - scanner.position());
    if (scanner.peek() != '(' || starts_with_preorder(rest) || !starts_as_newick(rest) ||
        rest.find(',') == rest.npos) {
      if (!is_like_pattern_of_paths(text.substr(start, end - start))) throw;
      throw NotationError(std::string(error.what()) +
                          "; for lattice paths, use Paths('dyck').avoiding(...) or --paths dyck");
    }
    if (end == text.size()) {
      throw NotationError(std::string(error.what()) + "; a Newick pattern ends with ';'");
    }
    Shape pattern = read_newick(rest, arity == 0 ? 2 : arity);
    require(Limit::pattern_size, static_cast<double>(pattern.size()), "the pattern");
    std::ranges::replace(pattern.nodes, Node::blank, Node::leaf);
    pattern.nodes[0] = unordered_root;
    return pattern;
  }
}

}  // namespace

Shape read_tree(std::string_view text, unsigned arity) {
  if (arity != 0) check_arity(arity);
  if (starts_as_nexus(text)) return read_newick(only_tree_of_file(text), arity == 0 ? 2 : arity);
  if (is_newick(text)) return read_newick(text, arity == 0 ? 2 : arity);
  try {
    const std::size_t end = std::min(text.find(';'), text.size());
    if (Scanner rest(text, std::min(end + 1, text.size()), text.size()); !rest.done()) {
      rest.unexpected();
    }
    return Reader(Scanner(text, 0, end), arity, false).read();
  } catch (const NotationError& error) {
    if (!starts_as_newick(text)) throw;
    throw NotationError(std::string(error.what()) + "; a Newick tree ends with ';'");
  }
}

std::vector<Shape> read_patterns(std::string_view text, unsigned arity) {
  std::vector<Shape> patterns;
  for (const auto& [start, end] : pattern_spans(text)) {
    patterns.push_back(read_one_pattern(text, start, end, arity));
    if (patterns.back().arity != patterns[0].arity) {
      Scanner(text, start, end)
          .fail("mixed arities: this pattern has arity " + to_string(patterns.back().arity) +
                ", and the first has " + to_string(patterns[0].arity));
    }
  }
  return patterns;
}

Shape read_pattern(std::string_view text, unsigned arity) {
  auto patterns = read_patterns(text, arity);
  Scanner scanner(text, 0, text.size());
  if (patterns.empty()) scanner.fail("the pattern is empty");
  if (patterns.size() > 1) scanner.fail_at(text.find(';'), "one pattern is wanted here, not a set");
  return std::move(patterns[0]);
}

}  // namespace treeavoid
