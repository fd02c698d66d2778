#include "treeavoid/match_report.hpp"

#include <algorithm>
#include <charconv>

#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/notation/paths.hpp"
#include "treeavoid/notation/preorders.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {

MatchFinder::MatchFinder(const Shape& pattern, const Space& space, double most_work)
    : space_(space), matcher_({&pattern, 1}, space) {
  if (!space.is_trees() || pattern.size() == 0) return;  // it sits at leaves, which have no step
  try {
    Effort effort{most_work};
    const Automaton automaton = explore(*marking_machine({&pattern, 1}, space), effort);
    if (PackedAutomaton::fits(automaton)) table_.emplace(automaton);
  } catch (const LimitError&) {
  }
}

std::span<const std::int64_t> MatchFinder::find(const Shape& member) {
  const auto nodes = matcher_.find(member, member.nodes.size());
  if (nodes.empty()) return {};
  const auto names = space_.names(member);
  found_.clear();
  for (const std::size_t node : nodes) found_.push_back(names[node]);
  std::ranges::sort(found_);
  return found_;
}

std::span<const std::int64_t> MatchFinder::find(std::span<const Label> labels) {
  if (!table_) return find(from_preorder(labels, space_.arity()));
  std::size_t count = 0;
  found_.resize(labels.size());
  PreorderFold fold(labels.size(), space_.arity());
  table_->run(fold, labels.data(), [&](Label key, PackedAutomaton::Code code) {
    found_[count] = key;
    count += (code & PackedAutomaton::marked) != 0;
  });
  const std::span names(found_.data(), count);
  std::ranges::sort(names);
  return names;
}

MatchReport::MatchReport(std::span<const Named> patterns, Space space, SharedSet set, Form form)
    : space_(std::move(space)), form_(form) {
  if (set) tester_ = std::make_unique<Tester>(std::move(set));
  for (const auto& [name, pattern] : patterns) {
    finders_.emplace_back(pattern, space_, 4 * slight_work / static_cast<double>(patterns.size()));
    add_heading(name);
  }
}

MatchReport::MatchReport(std::span<const std::pair<std::string, WordAutomaton>> patterns,
                         Space space, SharedSet set, Form form)
    : MatchReport(std::span<const Named>(), std::move(space), std::move(set), form) {
  for (const auto& [name, words] : patterns) {
    check_word_automaton(words);
    check_same_space(space_, words.space);
    markers_.push_back(words);
    add_heading(name);
  }
}

void MatchReport::add_heading(const std::string& name) {
  headings_.push_back(form_ == Form::json ? name + ": [" : "contains " + name + " at ");
}

MatchReport::MatchReport(std::span<const Named> patterns, unsigned arity, SharedSet set, Form form,
                         const Signature& signature) {
  std::vector<Named> read(patterns.begin(), patterns.end());
  if (!signature.empty()) {
    for (auto& [_, pattern] : read) pattern = shape_of(decoded(pattern, signature));
    if (set) set = accepted_by(decoded(*set->automaton(), signature));
  }
  *this = MatchReport(read, signature.empty() ? Space(arity) : Space(signature), set, form);
}

void MatchReport::add(std::string_view tree) {
  if (space_.is_trees()) {
    read_preorder(tree, space_.arity(), labels_);
    met_newick = met_newick || is_newick(tree);
  } else if (has_paths(space_.symbols())) {
    term_ = shape_of(read_path(tree, space_.symbols()));
  } else {
    term_ = shape_of(read_term(tree, space_.symbols()));
  }
  poll((tree.size() + 16) * (headings_.size() + 4));
  if (form_ == Form::sentences) add_line();
  if (form_ == Form::json) add_json();
  if (form_ == Form::counts) add_counts();
  first_ = false;
}

bool MatchReport::is_member() const {
  return space_.is_trees() ? tester_->contains(labels_) : tester_->contains_term(numbers_of(term_));
}

/// Valid until the next call.
std::span<const std::int64_t> MatchReport::matches(std::size_t pattern) {
  if (!markers_.empty()) {
    find_marked_steps(markers_[pattern], term_, marked_);
    return marked_;
  }
  return space_.is_trees() ? finders_[pattern].find(labels_) : finders_[pattern].find(term_);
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
  if (tester_) text += is_member() ? "in the class" : "not in the class";
  for (std::size_t i = 0; i < headings_.size(); ++i) {
    const auto names = matches(i);
    if (names.empty()) continue;
    if (text.size() > start) text += "; ";
    text += headings_[i];
    add_names(names, " ");
  }
  text += text.size() > start ? "\n" : "avoids\n";
}

void MatchReport::add_counts() {
  for (std::size_t i = 0; i < headings_.size(); ++i) {
    text.append(std::to_string(matches(i).size())).push_back('\t');
  }
  if (tester_) text += is_member() ? "in the class\t" : "not in the class\t";
  if (!headings_.empty() || tester_) text.pop_back();
  text += '\n';
}

void MatchReport::add_json() {
  const std::string_view comma = first_ ? "" : ", ";
  if (tester_) members.append(comma).append(is_member() ? "true" : "false");
  const std::size_t start = text.append(comma).append("{").size();
  for (std::size_t i = 0; i < headings_.size(); ++i) {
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
