#include "treeavoid/listing/lex_walk.hpp"

#include <algorithm>
#include <stdexcept>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

/// Packs two numbers below 2^32 into one key of a hash table.
std::uint64_t packed_pair(std::uint64_t a, std::uint64_t b) { return a << 32 | b; }

}  // namespace

LexWalk::LexWalk(std::shared_ptr<const Automaton> automaton, Label keys, State only)
    : automaton_(std::move(automaton)),
      profile_(*automaton_, keys),
      wanted_(automaton_->accepting),
      demands_(automaton_->states()),
      choices_(1),
      first_rights_(automaton_->lefts),
      keys_(keys),
      labels_(keys),
      open_(keys) {
  if (automaton_->terms) throw std::invalid_argument("a LexWalk is for trees; see term_listing()");
  intern(std::vector<std::uint8_t>(automaton_->states(), 0));
  if (only != dead) {
    std::ranges::fill(wanted_, 0);
    wanted_.at(only) = 1;
  }
  rewind();
}

/// Makes the least tree the next.
void LexWalk::rewind() {
  const auto keys = static_cast<Label>(keys_.size());
  const bool has_tree = std::ranges::any_of(profile_.at(keys), [&](State q) { return wanted_[q]; });
  const Link first = keys > 0 && has_tree ? first_choice(intern(wanted_), keys) : 0;
  fresh_ = has_tree;
  opened_ = 0;
  if (first != 0) {
    take(0, first);
    chosen_ = 1;
  }
}

void LexWalk::check_memory() const {
  const std::size_t entries = left_demands_.size() + right_demands_.size() + first_choices_.size();
  const std::size_t bytes = 28 * keys_.size() + 40 * entries +
                            sizeof(Choice) * choices_.capacity() +
                            sizeof(Link) * first_rights_.capacity();
  require(Limit::memory, demands_.bytes() + static_cast<double>(bytes), "the listing");
}

LexWalk::Demand LexWalk::intern(const std::vector<std::uint8_t>& states) {
  check_memory();
  return demands_.number(states.data());
}

/// Returns the demand on the left subtree: those of its states with which some right subtree of the
/// given size meets the demand on the whole.
LexWalk::Demand LexWalk::left_demand(Demand demand, Label left_size, Label right_size) {
  const std::uint32_t left_kind = profile_.kind[left_size], right_kind = profile_.kind[right_size];
  const std::uint64_t key = packed_pair(demand, left_kind * profile_.states.size() + right_kind);
  if (const auto found = left_demands_.find(key); found != left_demands_.end()) {
    return found->second;
  }
  const auto rights = sides(profile_.states[right_kind], automaton_->right);
  std::vector<std::uint8_t> useful(automaton_->lefts), states(automaton_->states());
  for (const std::uint32_t l : sides(profile_.states[left_kind], automaton_->left)) {
    poll(rights.size());
    useful[l] = std::ranges::any_of(rights, [&](std::uint32_t r) {
      const State q = automaton_->step(l, r);
      return q != dead && demands_[demand][q];
    });
  }
  for (const State q : profile_.states[left_kind]) {
    states[q] = automaton_->left[q] != dead && useful[automaton_->left[q]];
  }
  const Demand result = intern(states);
  return left_demands_[key] = result;
}

/// Returns the demand on the right subtree, beside a left subtree with this left number.
LexWalk::Demand LexWalk::right_demand(Demand demand, std::uint32_t left) {
  const std::uint64_t key = packed_pair(demand, left);
  if (const auto found = right_demands_.find(key); found != right_demands_.end()) {
    return found->second;
  }
  std::vector<std::uint8_t> states(automaton_->states());
  for (State b = 0; b < states.size(); ++b) {
    const State q = automaton_->step(left, automaton_->right[b]);
    states[b] = q != dead && demands_[demand][q];
  }
  const Demand result = intern(states);
  return right_demands_[key] = result;
}

/// Returns the least left size from `from` on that meets the demand, or 0 if there is none.
Label LexWalk::least_split(Demand demand, Label size, Label from) {
  const Label settled = profile_.settled, period = profile_.period;
  for (Label split = from; split < size; ++split) {
    poll(16);
    if (left_demand(demand, split, size - 1 - split) != 0) return split;
    // After a whole period of failures, only right sides that are still unsettled can differ.
    if (period != 0 && split >= std::max(from, settled) + period && size - split > settled) {
      split = size - 1 - settled;
    }
  }
  return 0;
}

LexWalk::Link LexWalk::add_choice(Demand demand, Label size, Label split) {
  check_memory();
  const Label next_size = least_split(demand, size, split + 1);
  first_rights_.resize((choices_.size() + 1) * automaton_->lefts);
  choices_.push_back({split, size - 1 - split, demand, next_size, 0, 0});
  return static_cast<Link>(choices_.size() - 1);
}

LexWalk::Link LexWalk::first_choice(Demand demand, Label size) {
  Link& link = first_choices_[packed_pair(demand, size)];
  if (link == 0) link = add_choice(demand, size, least_split(demand, size, 0));
  return link;
}

/// Gives the position this choice, and the label that follows from it.
inline void LexWalk::take(Label position, Link link) {
  const Choice& choice = choices_[link];
  keys_[position].choice = link;
  labels_[position] = keys_[position].before + choice.left_size + 1;
  // This pushes the position only if it has a next choice, and needs no branch.
  open_[opened_] = position;
  opened_ += choice.next_size != 0;
}

/// Gives the positions from chosen_ up to `end` their first choices. It may be called again if it
/// throws.
inline void LexWalk::complete(std::size_t end) {
  const Automaton& automaton = *automaton_;
  Key* const keys = keys_.data();
  for (; chosen_ < end; ++chosen_) {
    const auto position = static_cast<Label>(chosen_);
    Label v = position - 1;
    Link above = keys[v].choice, link;
    if (choices_[above].left_size > 0) {
      // The key is the left child of the one before it.
      link = choices_[above].first_left;
      if (link == 0) [[unlikely]] {
        const Choice c = choices_[above];
        link = first_choice(left_demand(c.demand, c.left_size, c.right_size), c.left_size);
        choices_[above].first_left = link;
      }
      keys[position].before = keys[v].before;
    } else {
      // Climb to the first key whose right subtree is still to come, and find the states of the
      // finished subtrees on the way. A key is a left child if it has its parent's `before`.
      std::uint32_t left = 0;
      while (choices_[above].right_size == 0) {
        State state = automaton.step(left, 0);
        for (; keys[v].before != keys[keys[v].parent].before; v = keys[v].parent) {
          state = automaton.step(keys[keys[v].parent].left, automaton.right[state]);
        }
        v = keys[v].parent;
        above = keys[v].choice;
        left = automaton.left[state];
      }
      keys[v].left = left;
      const std::size_t slot = std::size_t{above} * automaton.lefts + left;
      link = first_rights_[slot];
      if (link == 0) [[unlikely]] {
        link = first_choice(right_demand(choices_[above].demand, left), choices_[above].right_size);
        first_rights_[slot] = link;
      }
      keys[position].before = labels_[v];
    }
    keys[position].parent = v;
    take(position, link);
  }
}

/// Finds the last position that has a next choice, and gives it that choice. The positions after it
/// must then be completed again.
inline void LexWalk::advance() {
  const Label position = open_[opened_ - 1];
  const Link old = keys_[position].choice;
  if (choices_[old].next == 0) [[unlikely]] {
    const Choice c = choices_[old];
    const Link link = add_choice(c.demand, c.left_size + c.right_size + 1, c.next_size);
    choices_[old].next = link;
  }
  --opened_;
  take(position, choices_[old].next);
  chosen_ = position + 1;
}

void LexWalk::start_at(std::span<const Label> labels) {
  rewind();
  bool found = fresh_ && labels.size() == labels_.size();
  for (std::size_t i = 0; found && i < labels.size(); ++i) {
    complete(i + 1);
    while (labels_[i] < labels[i] && opened_ > 0 && open_[opened_ - 1] == i) advance();
    found = labels_[i] == labels[i];
  }
  if (!found) throw std::invalid_argument("the walk cannot start from this tree");
}

bool LexWalk::next() {
  if (!fresh_) {
    if (opened_ == 0) return false;
    advance();
    fresh_ = true;
  }
  complete(keys_.size());
  fresh_ = false;
  return true;
}

}  // namespace treeavoid
