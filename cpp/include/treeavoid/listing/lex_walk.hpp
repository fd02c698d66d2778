// The trees of any class in lexicographic order of preorder, at any arity.
//
// Each key gets the size of its subtree and the *demand* on it: the set of states with which the
// rest of the tree can still be completed. It takes the sizes of its left subtree that can meet the
// demand, in rising order, so no choice is a dead end and no tree outside the class is built.
// Choices are found when first needed and linked to each other, so a step only follows links.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "treeavoid/listing/size_profile.hpp"
#include "treeavoid/support/interner.hpp"

namespace treeavoid {

class LexWalk {
 public:
  /// Lists the members, or if a state is given the trees that have it.
  LexWalk(std::shared_ptr<const Automaton> automaton, Label keys, State only = dead);

  /// Goes to the next tree, or at first to the first. Returns false past the last.
  bool next();

  /// Makes the tree with this preorder the next. Throws std::invalid_argument if the tree is not in
  /// the listing.
  void start_at(std::span<const Label> labels);

  /// The current tree.
  std::span<const Label> preorder() const { return labels_; }

  const Automaton& automaton() const { return *automaton_; }
  const SizeProfile& profile() const { return profile_; }

  /// By state: whether its trees are listed.
  const std::vector<std::uint8_t>& wanted() const { return wanted_; }

 private:
  using Demand = std::uint32_t;  // 0 is the empty set
  using Link = std::uint32_t;    // an index into choices_; 0 until it is found

  /// One way to split a subtree that has a given size and demand.
  struct Choice {
    Label left_size, right_size;
    Demand demand;
    Label next_size;  // the next larger left size that meets the demand, or 0
    Link next, first_left;
  };
  struct Key {
    Link choice;
    Label before;  // the number of keys to the left of the subtree
    Label parent;
    std::uint32_t left;  // the finished left subtree, as the automaton's left number
  };

  void charge() const;
  Demand intern(const std::vector<std::uint8_t>& states);
  Demand left_demand(Demand demand, Label left_size, Label right_size);
  Demand right_demand(Demand demand, std::uint32_t left);
  Label least_split(Demand demand, Label size, Label from);
  Link add_choice(Demand demand, Label size, Label split);
  Link first_choice(Demand demand, Label size);
  void rewind();
  void take(Label position, Link choice);
  void complete(std::size_t end);
  void advance();

  std::shared_ptr<const Automaton> automaton_;
  SizeProfile profile_;
  std::vector<std::uint8_t> wanted_;
  Interner<std::uint8_t> demands_;
  std::unordered_map<std::uint64_t, Demand> left_demands_, right_demands_;
  std::unordered_map<std::uint64_t, Link> first_choices_;
  std::vector<Choice> choices_;
  std::vector<Link> first_rights_;  // for each choice and left number

  std::vector<Key> keys_;
  std::vector<Label> labels_;
  std::vector<Label> open_;  // a stack of the positions that have a next choice
  std::size_t opened_ = 0;
  std::size_t chosen_ = 0;  // the positions before this one are settled
  bool fresh_;              // the tree being completed has not been visited
};

}  // namespace treeavoid
