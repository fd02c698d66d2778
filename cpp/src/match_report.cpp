#include "treeavoid/match_report.hpp"

#include <algorithm>
#include <charconv>

#include "treeavoid/notation/preorders.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {

MatchFinder::MatchFinder(const Shape& pattern, double most_work)
    : arity_(pattern.arity), matcher_({&pattern, 1}, arity_) {
  if (pattern.size() == 0) return;  // it sits at leaves, which have no step
  try {
    Effort effort{most_work};
    const Automaton automaton = explore(*marking_machine({&pattern, 1}, arity_), effort);
    if (PackedAutomaton::fits(automaton)) table_.emplace(automaton);
  } catch (const LimitError&) {
  }
}

std::span<const std::int64_t> MatchFinder::find(std::span<const Label> labels) {
  std::size_t count = 0;
  if (table_) {
    found_.resize(labels.size());
    PreorderFold fold(labels.size(), arity_);
    table_->run(fold, labels.data(), [&](Label key, PackedAutomaton::Code code) {
      found_[count] = key;
      count += (code & PackedAutomaton::marked) != 0;
    });
  } else {
    const Shape tree = from_preorder(labels, arity_);
    const auto nodes = matcher_.find(tree, tree.nodes.size());
    if (nodes.empty()) return {};
    const auto names = node_names(tree);
    found_.resize(nodes.size());
    for (const std::size_t node : nodes) found_[count++] = names[node];
  }
  const std::span names(found_.data(), count);
  std::ranges::sort(names);
  return names;
}

MatchReport::MatchReport(std::span<const Named> patterns, unsigned arity, SharedSet set, Form form,
                         Signature signature)
    : arity_(arity), form_(form), signature_(std::move(signature)) {
  if (set) tester_.emplace(std::move(set));
  for (const auto& [name, pattern] : patterns) {
    check_same_arity(arity, pattern.arity);
    finders_.emplace_back(pattern, 4 * slight_work / static_cast<double>(patterns.size()));
    headings_.push_back(form == Form::json ? name + ": [" : "contains " + name + " at ");
  }
}

void MatchReport::add(std::string_view tree) {
  if (signature_.empty()) {
    read_preorder(tree, arity_, labels_);
    met_newick = met_newick || is_newick(tree);
  } else {
    read_code(tree);
  }
  poll((labels_.size() + 16) * (finders_.size() + 4));
  if (form_ == Form::sentences) add_line();
  if (form_ == Form::json) add_json();
  if (form_ == Form::counts) add_counts();
  first_ = false;
}

void MatchReport::read_code(std::string_view term) {
  std::vector<std::size_t> roots;
  const Shape code = code_of(read_term(term, signature_), signature_, false, &roots);
  labels_ = preorder(code);
  place_of_.resize(labels_.size() + 1);
  std::size_t node = 0, vertices = 0;  // before that node
  for (std::size_t place = 0; place < roots.size(); ++place) {
    for (; node < roots[place]; ++node) vertices += is_vertex(code.nodes[node]);
    place_of_[labels_[vertices]] = static_cast<std::int64_t>(place + 1);
  }
}

/// Valid until the next call. In a code, the keys of the symbols rise as their places do.
std::span<const std::int64_t> MatchReport::matches(std::size_t pattern) {
  const auto names = finders_[pattern].find(labels_);
  if (signature_.empty()) return names;
  places_.clear();
  for (const std::int64_t key : names) places_.push_back(place_of_[static_cast<std::size_t>(key)]);
  return places_;
}

void MatchReport::add_names(std::span<const std::int64_t> names, std::string_view between) {
  for (const std::int64_t name : names) {
    char digits[24];
    text.append(digits, std::to_chars(digits, std::end(digits), name).ptr).append(between);
  }
  text.resize(text.size() - between.size());
}

void MatchReport::add_line() {
  const std::size_t start = text.size();
  if (tester_) text += tester_->contains(labels_) ? "in the class" : "not in the class";
  for (std::size_t i = 0; i < finders_.size(); ++i) {
    const auto names = matches(i);
    if (names.empty()) continue;
    if (text.size() > start) text += "; ";
    text += headings_[i];
    add_names(names, " ");
  }
  text += text.size() > start ? "\n" : "avoids\n";
}

void MatchReport::add_counts() {
  for (MatchFinder& finder : finders_) {
    text.append(std::to_string(finder.find(labels_).size())).push_back('\t');
  }
  if (tester_) text += tester_->contains(labels_) ? "in the class\t" : "not in the class\t";
  if (!finders_.empty() || tester_) text.pop_back();
  text += '\n';
}

void MatchReport::add_json() {
  const std::string_view comma = first_ ? "" : ", ";
  if (tester_) members.append(comma).append(tester_->contains(labels_) ? "true" : "false");
  const std::size_t start = text.append(comma).append("{").size();
  for (std::size_t i = 0; i < finders_.size(); ++i) {
    const auto names = matches(i);
    if (names.empty()) continue;
    if (text.size() > start) text += ", ";
    text += headings_[i];
    add_names(names, ", ");
    text += ']';
  }
  text += '}';
}

}  // namespace treeavoid
