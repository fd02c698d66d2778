// Walks the trees of any class in lexicographic order of preorder, at any arity.
//
// The walk splits a tree at one key after another, in preorder. Each key gets the size of its
// subtree and the *demand* on that subtree: the set of states with which the rest of the tree can
// still be completed to a member. The key then takes, in rising order, the sizes of its left
// subtree that can meet the demand. So no choice is a dead end, and no tree outside the class is
// built. Choices are found when first needed and linked to each other, so a step only follows
// links.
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
  /// Walks the members with so many keys. If the state `only` is given, it walks the trees that
  /// have that state instead.
  LexWalk(std::shared_ptr<const Automaton> automaton, Label keys, State only = dead);

  /// Goes to the next tree; the first call goes to the first. Returns false if there is none.
  bool next();

  /// Makes the tree with this preorder the next. Throws std::invalid_argument if the tree is not in
  /// the listing.
  void start_at(std::span<const Label> labels);

  /// The current tree.
  std::span<const Label> preorder() const { return labels_; }

  const Automaton& automaton() const { return *automaton_; }
  const SizeProfile& profile() const { return profile_; }

  /// Says for each state whether its trees are listed.
  const std::vector<std::uint8_t>& wanted() const { return wanted_; }

 private:
  using Demand = std::uint32_t;  // 0 is the empty set
  using Link = std::uint32_t;    // an index into choices_; 0 until it is found

  /// One way to split a subtree that has a given size and demand.
  struct Choice {
    Label left_size, right_size;
    Demand demand;
    Label next_size;  // the next larger left size that meets the demand, or 0
    Link next;        // the choice with that left size
    Link first_left;  // the first choice for the left subtree
  };

  /// What the current tree has at one *position*, which is an index into its preorder.
  struct Key {
    Link choice;
    Label before;        // the number of keys to the left of the subtree
    Label parent;        // the position of the key above
    std::uint32_t left;  // the finished left subtree, as the automaton's left number
  };

  void check_memory() const;
  Demand intern(const std::vector<std::uint8_t>& states);
  Demand left_demand(Demand demand, Label left_size, Label right_size);
  Demand right_demand(Demand demand, std::uint32_t left);
  Label least_split(Demand demand, Label size, Label from);
  Link add_choice(Demand demand, Label size, Label split);
  Link first_choice(Demand demand, Label size);
  void rewind();
  void take(Label position, Link link);
  void complete(std::size_t end);
  void advance();

  std::shared_ptr<const Automaton> automaton_;
  SizeProfile profile_;
  std::vector<std::uint8_t> wanted_;
  Interner<std::uint8_t> demands_;
  std::unordered_map<std::uint64_t, Demand> left_demands_, right_demands_;
  std::unordered_map<std::uint64_t, Link> first_choices_;
  std::vector<Choice> choices_;
  std::vector<Link> first_rights_;  // by choice and left number: the right subtree's first choice

  std::vector<Key> keys_;
  std::vector<Label> labels_;
  std::vector<Label> open_;  // a stack of the positions that have a next choice
  std::size_t opened_ = 0;   // the height of that stack
  std::size_t chosen_ = 0;   // the positions before this one have their choices
  bool fresh_;               // whether the tree being completed is still to be visited
};

}  // namespace treeavoid
