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

/// Finds the nodes at which one pattern sits. For trees it reads a marking automaton, if it can
/// build a small one within `most_work`. Otherwise it uses a Matcher.
class MatchFinder {
 public:
  MatchFinder(const Shape& pattern, double most_work)
      : MatchFinder(pattern, pattern.arity, most_work) {}
  MatchFinder(const Shape& pattern, const Space& space, double most_work);

  /// The names of those nodes (see Space::names), in increasing order. The result is valid until
  /// the next call.
  std::span<const std::int64_t> find(const Shape& member);
  std::span<const std::int64_t> find(std::span<const Label> labels);

 private:
  Space space_;
  Matcher matcher_;
  std::optional<PackedAutomaton> table_;
  std::vector<std::int64_t> found_;
};

/// Collects the output of the command `match`, one tree at a time.
class MatchReport {
 public:
  /// The name of a pattern, and its shape. For JSON the name must already be in quotes.
  using Named = std::pair<std::string, Shape>;

  /// A pattern to look for. If it has a `clade`, it is found in any phylogeny, also in one that is
  /// unrooted or not binary. A clade that is not binary has no `shape`. Sentences about a phylogeny
  /// call the pattern by its `clade_name`.
  struct Sought {
    std::string name;
    std::optional<Shape> shape;
    std::optional<Phylogeny> clade = {};
    std::string clade_name = {};
  };

  /// `counts` gives a line of the numbers of matches, in the order of the patterns.
  enum class Form { sentences, json, counts };

  /// If `set` is not null, the report also says which trees are its members.
  MatchReport(std::span<const Named> patterns, Space space, SharedSet set, Form form);

  MatchReport(std::span<const Sought> patterns, Space space, SharedSet set, Form form);

  /// A report on terms, made from the codes of the patterns and a set of codes (see
  /// automaton/terms.hpp). With an empty signature it is a report on the trees of this arity.
  MatchReport(std::span<const Named> patterns, unsigned arity, SharedSet set, Form form,
              const Signature& signature);

  /// A report on lattice paths. Each word automaton accepts all paths, and marks one pattern.
  MatchReport(std::span<const std::pair<std::string, WordAutomaton>> patterns, Space space,
              SharedSet set, Form form);

  /// Reads a tree, a term or a path, and adds it to the report. Throws NotationError if the text is
  /// none. If the space is that of binary trees and only clades are sought, the text may be any
  /// phylogeny in Newick.
  void add(std::string_view tree, const Translation& translation = {});

  /// The report so far. `text` has a line for each tree. For JSON, the three strings instead hold
  /// the items of three lists: the matches, the memberships and the species of each tree. The
  /// caller may clear them between trees.
  std::string text, members, species;

  /// Whether some tree so far was in Newick, and whether some tree had names at its leaves.
  bool met_newick = false, met_names = false;

  /// The caller may set names to look out for. `met_watched_name` gets the first of them that turns
  /// up as the name of a leaf.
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
  std::vector<std::int64_t> marked_;    // the last matches, if they were steps or clades
  std::vector<std::string> headings_;
  std::vector<Label> labels_;           // of the current tree
  Shape term_;                          // or the current term
  std::optional<Phylogeny> phylogeny_;  // the current tree, if it was read as one
  std::vector<Clade> clades_;           // the last matches, if they were clades in that
};

}  // namespace treeavoid
