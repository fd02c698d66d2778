// Says of each of many trees which patterns it contains, and where.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "treeavoid/automaton/tester.hpp"
#include "treeavoid/automaton/word_automaton.hpp"
#include "treeavoid/notation/phylogenies.hpp"

namespace treeavoid {

/// Where one pattern's root sits. For trees it reads a marking automaton if that is small.
class MatchFinder {
 public:
  MatchFinder(const Shape& pattern, double most_work)
      : MatchFinder(pattern, pattern.arity, most_work) {}
  MatchFinder(const Shape& pattern, const Space& space, double most_work);

  /// The names (see Space::names) in rising order. Valid until the next call.
  std::span<const std::int64_t> find(const Shape& member);
  std::span<const std::int64_t> find(std::span<const Label> labels);

 private:
  Space space_;
  Matcher matcher_;
  std::optional<PackedAutomaton> table_;
  std::vector<std::int64_t> found_;
};

class MatchReport {
 public:
  /// A pattern with its text, which for JSON has its quotes.
  using Named = std::pair<std::string, Shape>;

  /// A pattern that may be a clade, and then is found in any phylogeny. A clade that is not binary
  /// has no shape. Its own name serves where the matches are given as species.
  struct Sought {
    std::string name;
    std::optional<Shape> shape;
    std::optional<Phylogeny> clade = {};
    std::string clade_name = {};
  };

  /// `counts` gives a line of the numbers of matches, in the order of the patterns.
  enum class Form { sentences, json, counts };

  /// With a set, it also says which trees are members.
  MatchReport(std::span<const Named> patterns, Space space, SharedSet set, Form form);

  MatchReport(std::span<const Sought> patterns, Space space, SharedSet set, Form form);

  /// The same for terms, from the codes of the patterns and a set of codes.
  MatchReport(std::span<const Named> patterns, unsigned arity, SharedSet set, Form form,
              const Signature& signature);

  /// The same for paths. Each word automaton accepts them all, and marks one pattern.
  MatchReport(std::span<const std::pair<std::string, WordAutomaton>> patterns, Space space,
              SharedSet set, Form form);

  /// Reports the tree of this text. Throws as read_tree(), read_term() or read_path() does.
  /// Among binary trees, Newick may be any phylogeny if only clades are sought.
  void add(std::string_view tree, const Translation& translation = {});

  /// A line for each tree. In JSON: the items of the list of trees, those of the list of
  /// memberships, and those of the list of species. The caller may take away what is there.
  std::string text, members, species;

  /// Whether a tree so far was in Newick, and whether one had names.
  bool met_newick = false, met_names = false;

  /// Names to look out for, and the first of them that was a species.
  std::vector<std::string> watched_names;
  std::string met_watched_name;

 private:
  void add_heading(const std::string& name);
  void take_phylogeny(Phylogeny phylogeny);
  bool has_species() const { return phylogeny_ && phylogeny_->has_names(); }
  void add_species_in_words(std::size_t pattern, std::span<const std::int64_t> vertices);
  void add_species_in_json(std::size_t pattern);
  bool is_member() const;
  std::span<const std::int64_t> matches(std::size_t pattern);
  void add_line();
  void add_json();
  void add_counts();
  void add_names(std::span<const std::int64_t> names, std::string_view between);

  Space space_;
  Form form_;
  bool first_ = true;
  std::unique_ptr<Tester> tester_;
  std::vector<Sought> patterns_;
  std::vector<std::optional<MatchFinder>> finders_;
  std::vector<std::optional<CladeFinder>> clade_finders_;
  std::vector<WordAutomaton> markers_;  // for paths, in place of the finders
  std::vector<std::int64_t> marked_;
  std::vector<std::string> headings_;
  std::vector<Label> labels_;           // of the current tree
  Shape term_;                          // or the current term
  std::optional<Phylogeny> phylogeny_;  // the current tree, if it was read as one
  std::vector<Clade> clades_;           // the last matches, if they were clades in that
};

}  // namespace treeavoid
