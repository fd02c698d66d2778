#include "treeavoid/match_report.hpp"

#include <algorithm>
#include <charconv>

#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/notation/paths.hpp"
#include "treeavoid/notation/preorders.hpp"
#include "treeavoid/notation/records.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

// A match of a pattern that is no clade may have any number of leaves below it.
constexpr std::size_t most_species_shown = 6;

std::vector<MatchReport::Sought> as_sought(std::span<const MatchReport::Named> patterns) {
  std::vector<MatchReport::Sought> all;
  for (const auto& [name, shape] : patterns) all.push_back({name, shape});
  return all;
}

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < ' ') {
      out.append("\\u00").append(1, c < 16 ? '0' : '1').append(1, "0123456789abcdef"[c % 16]);
    } else {
      out.append(c == '"' || c == '\\' ? "\\" : "").append(1, c);
    }
  }
  out += '"';
}

}  // namespace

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
    : MatchReport(as_sought(patterns), std::move(space), std::move(set), form) {}

MatchReport::MatchReport(std::span<const Sought> patterns, Space space, SharedSet set, Form form)
    : space_(std::move(space)), form_(form), patterns_(patterns.begin(), patterns.end()) {
  if (set) tester_ = std::make_unique<Tester>(std::move(set));
  for (const Sought& pattern : patterns) {
    const double most_work = 4 * slight_work / static_cast<double>(patterns.size());
    finders_.emplace_back();
    clade_finders_.emplace_back();
    if (pattern.shape) finders_.back().emplace(*pattern.shape, space_, most_work);
    if (pattern.clade) clade_finders_.back().emplace(*pattern.clade);
    add_heading(pattern.name);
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

void MatchReport::take_phylogeny(Phylogeny phylogeny) {
  const std::string fault = phylogeny.fault_as_tree();
  const auto no_clade = std::ranges::find_if(patterns_, [](const Sought& p) { return !p.clade; });
  if (tester_ || no_clade != patterns_.end()) {
    if (!fault.empty()) {
      throw std::invalid_argument(
          (tester_ ? "a class" : "the pattern " + no_clade->name) +
          " needs a rooted binary tree, but this one " + fault +
          "; a clade, written in Newick as \"((A,B),C);\", is found in any tree");
    }
    labels_ = preorder(phylogeny.tree());
  }
  met_names |= phylogeny.has_names();
  for (std::size_t leaf = 0; leaf < phylogeny.leaves() && met_watched_name.empty(); ++leaf) {
    if (std::ranges::count(watched_names, phylogeny.name(leaf)) > 0) {
      met_watched_name = phylogeny.name(leaf);
    }
  }
  phylogeny_ = std::move(phylogeny);
}

void MatchReport::add(std::string_view tree, const Translation& translation) {
  phylogeny_.reset();
  if (space_.is_trees()) {
    const bool in_newick = is_newick(tree);
    if (in_newick && space_.arity() == 2 && !starts_as_nexus(tree)) {
      take_phylogeny(read_phylogeny(tree, translation));
    } else {
      read_preorder(tree, space_.arity(), labels_);
    }
    met_newick |= in_newick;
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
  clades_.clear();
  if (phylogeny_ && clade_finders_[pattern]) {
    clades_ = clade_finders_[pattern]->find(*phylogeny_);
    marked_.clear();
    for (const Clade& clade : clades_) marked_.push_back(clade.top);
    return marked_;
  }
  if (!finders_[pattern]) return {};
  return space_.is_trees() ? finders_[pattern]->find(labels_) : finders_[pattern]->find(term_);
}

/// As in "{human, chimp} {gibbon, ..., macaque}".
void MatchReport::add_species_in_words(std::size_t pattern,
                                       std::span<const std::int64_t> vertices) {
  const bool is_clade = patterns_[pattern].clade.has_value();
  if (!is_clade) {
    std::erase_if(clades_ = subtrees(*phylogeny_), [&](const Clade& clade) {
      return !std::ranges::binary_search(vertices, clade.top);
    });
    std::ranges::sort(clades_, {}, &Clade::top);
  }
  const auto add_name = [&](std::size_t leaf) {
    const std::string_view name = phylogeny_->name(leaf);
    const std::string_view quote = name.find_first_of(",;{}") == name.npos ? "" : "'";
    if (name.empty()) text += "leaf " + std::to_string(leaf + 1);
    text.append(quote).append(name).append(quote).append(", ");
  };
  for (const Clade& clade : clades_) {
    text += '{';
    if (!is_clade && clade.end - clade.first > most_species_shown) {
      add_name(clade.first);
      text += "..., ";
      add_name(clade.end - 1);
    } else {
      std::ranges::for_each(clade.members(phylogeny_->leaves()), add_name);
    }
    text.replace(text.size() - 2, 2, "} ");
  }
  text.pop_back();
}

void MatchReport::add_species_in_json(std::size_t pattern) {
  species.append(species.ends_with('{') ? "" : ", ").append(headings_[pattern]);
  for (const Clade& clade : clades_) {
    species += species.ends_with('[') ? "[" : ", [";
    for (const std::uint32_t leaf : clade.members(phylogeny_->leaves())) {
      if (!species.ends_with('[')) species += ", ";
      append_json_string(species, phylogeny_->name(leaf));
    }
    species += ']';
  }
  species += ']';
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
    const bool is_clade = phylogeny_ && patterns_[i].clade;
    text += is_clade ? "contains " + patterns_[i].clade_name + " at " : headings_[i];
    if (has_species()) {
      add_species_in_words(i, names);
    } else {
      add_names(names, " ");
    }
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
  species.append(comma).append("{");
  for (std::size_t i = 0; i < headings_.size(); ++i) {
    const auto names = matches(i);
    if (names.empty()) continue;
    if (text.size() > start) text += ", ";
    text += headings_[i];
    add_names(names, ", ");
    text += ']';
    if (has_species() && !clades_.empty()) add_species_in_json(i);
  }
  text += '}';
  species += '}';
}

}  // namespace treeavoid
