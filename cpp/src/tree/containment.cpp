#include "treeavoid/tree/containment.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <stdexcept>
#include <string>
#include <tuple>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

Word bit_in_word(std::size_t bit) { return Word{1} << bit % 64; }
void set(std::vector<Word>& words, std::size_t bit) { words[bit / 64] |= bit_in_word(bit); }

}  // namespace

Matcher::Matcher(std::span<const Shape> patterns, Space space) : space_(std::move(space)) {
  std::vector<std::vector<Space::Part>> all_parts;
  std::size_t bits = 0, slots = 0;
  for (const Shape& pattern : patterns) {
    for (const Space::Part& part : all_parts.emplace_back(space_.parts(pattern))) {
      vertices_ += is_vertex(part.kind);
      bits += part.orders.size();
    }
  }
  for (const Symbol& symbol : space_.symbols()) {
    first_slot_.push_back(slots);
    slots += std::max(symbol.arity, 1u);
  }
  words_ = std::max<std::size_t>(1, (bits + 63) / 64);
  if (slots * words_ > 1 << 16) {
    require(Limit::memory, 24.0 * static_cast<double>(slots * words_), "the set of patterns");
  }
  root_bits_.resize(words_);
  slots_.assign(slots, {root_bits_, root_bits_, root_bits_, {}});

  const std::size_t merging = slots;  // in place of a slot, for the merges
  std::map<std::tuple<std::size_t, std::size_t, std::size_t, std::size_t>, Word> moves;
  const auto add_move = [&](std::size_t slot, std::size_t from, std::size_t to) {
    moves[{slot, from / 64, to / 64, (from - to) % 64}] |= bit_in_word(from);
  };
  const auto add_edge = [&](std::size_t parent, std::size_t slot, const Space::Part& child,
                            std::size_t bit) {
    const Node node = child.kind;
    if (node == Node::blank) set(slots_[slot].blank, parent);
    if (node == Node::leaf) set(slots_[slot].leaf, parent);
    if (node == Node::branch) {
      const std::size_t rest_of_list = first_slot_[child.symbol] + 1;
      set(slots_[space_.is_trees() ? slot : rest_of_list].handed_up, bit);
    }
    if (node == Node::descendant) {
      for (Slot& each : slots_) set(each.handed_up, bit);
    }
    if (is_vertex(node)) add_move(slot, bit, parent);
  };
  std::size_t next_bit = 0, next_extra = vertices_;
  for (const auto& parts : all_parts) {
    const Node root = parts[0].kind;
    roots_.push_back({root, next_bit});
    if (is_vertex(root)) set(root_bits_, next_bit);
    at_leaves_ += !is_vertex(root);
    at_vertices_ += root == Node::blank;
    std::vector<std::size_t> bit_of;
    for (const Space::Part& part : parts) bit_of.push_back(is_vertex(part.kind) ? next_bit++ : 0);
    for (std::size_t v = 0; v < parts.size(); ++v) {
      const std::size_t first = first_slot_[parts[v].symbol];
      for (const ChildOrder& order : parts[v].orders) {
        const std::size_t bit = &order == &parts[v].orders[0] ? bit_of[v] : next_extra++;
        if (bit != bit_of[v]) add_move(merging, bit, bit_of[v]);
        if (order.empty()) set(slots_[first].blank, bit);
        for (std::size_t slot = 0; slot < order.size(); ++slot) {
          add_edge(bit, first + slot, parts[order[slot]], bit_of[order[slot]]);
        }
      }
    }
  }
  for (const auto& [key, mask] : moves) {
    const auto [slot, from, to, distance] = key;
    (slot == merging ? merges_ : slots_[slot].moves)
        .push_back({static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to), mask,
                    static_cast<std::uint8_t>(distance)});
  }
  for (Slot& slot : slots_) std::ranges::stable_sort(slot.moves, {}, &Move::to);
}

void Matcher::open(Word* view) const {
  for (std::size_t w = 0; w < words_; ++w) {
    view[w] = ~Word{0};
    view[words_ + w] = 0;
  }
}

void Matcher::open_constant(std::size_t symbol, Word* view) const {
  open(view);
  add_child(0, nullptr, view, symbol);
}

void Matcher::add_child(unsigned index, const Word* state, Word* view, std::size_t symbol) const {
  const Slot& slot = slots_[first_slot_[symbol] + index];
  if (state == nullptr) {
    for (std::size_t w = 0; w < words_; ++w) view[w] &= slot.blank[w] | slot.leaf[w];
    return;
  }
  auto move = slot.moves.begin();
  for (std::size_t w = 0; w < words_; ++w) {
    Word allowed = slot.blank[w];
    for (; move != slot.moves.end() && move->to == w; ++move) {
      allowed |= std::rotr(state[move->from] & move->mask, move->distance);
    }
    view[w] &= allowed;
    view[words_ + w] |= state[w] & slot.handed_up[w];
  }
}

void Matcher::close(Word* view, Word* state) const {
  for (const Move& merge : merges_) {
    view[merge.to] |= std::rotr(view[merge.from] & merge.mask, merge.distance);
    view[merge.from] &= ~merge.mask;
  }
  for (std::size_t w = 0; w < words_; ++w) state[w] = (view[w] | view[words_ + w]) & ~root_bits_[w];
}

bool Matcher::sits(std::size_t pattern, const Word* view) const {
  const Root root = roots_[pattern];
  if (view == nullptr) return !is_vertex(root.node);
  if (!is_vertex(root.node)) return root.node == Node::blank;
  return (view[root.bit / 64] & bit_in_word(root.bit)) != 0;
}

bool Matcher::any_sits(const Word* view) const {
  if (view == nullptr) return at_leaves_ > 0;
  for (std::size_t w = 0; w < words_; ++w) {
    if ((view[w] & root_bits_[w]) != 0) return true;
  }
  return at_vertices_ > 0;
}

std::size_t Matcher::count_sitting(const Word* view) const {
  if (view == nullptr) return at_leaves_;
  std::size_t count = at_vertices_;
  for (std::size_t w = 0; w < words_; ++w) {
    for (Word roots = view[w] & root_bits_[w]; roots != 0; roots &= roots - 1) ++count;
  }
  return count;
}

/// Calls visit(node, view) for each node from the last, until that returns false. The view of the
/// empty tree is null.
template <class Visit>
void Matcher::each_view(const Shape& tree, Visit visit) const {
  space_.check(tree, false);
  // The subtrees that wait for their parent: whether each is a vertex, and the vertices' states.
  std::vector<std::uint8_t> waiting(tree.nodes.size());
  std::vector<Word> scratch((2 + std::min<std::size_t>(tree.nodes.size() / 2, 32)) * words_);
  std::size_t subtrees = 0, top = 2 * words_;  // the view comes before the states
  for (std::size_t i = tree.nodes.size(); i-- > 0;) {
    if (i % 256 == 0) poll(std::min<std::size_t>(tree.nodes.size(), 256) * words_);
    const std::size_t symbol = space_.symbol(tree.nodes[i]);
    if (space_.is_trees() && symbol == Space::empty) {
      if (!visit(i, nullptr)) return;
      waiting[subtrees++] = 0;
      continue;
    }
    if (top == scratch.size()) scratch.resize(2 * top);
    Word* view = scratch.data();
    const unsigned arity = space_[symbol].arity;
    if (arity == 0) {
      open_constant(symbol, view);
    } else {
      open(view);
    }
    for (unsigned slot = 0; slot < arity; ++slot) {
      add_child(slot, waiting[--subtrees] ? &scratch[top -= words_] : nullptr, view, symbol);
    }
    close(view, &scratch[top]);
    if (!visit(i, view)) return;
    top += words_;
    waiting[subtrees++] = 1;
  }
}

std::vector<std::size_t> Matcher::find(const Shape& tree, std::size_t most) const {
  std::vector<std::size_t> found;
  each_view(tree, [&](std::size_t node, const Word* view) {
    const auto is_hidden = [&] { return space_[space_.symbol(tree.nodes[node])].is_hidden(); };
    if (found.size() < most && any_sits(view) && !is_hidden()) found.push_back(node);
    return found.size() < most;
  });
  return found;
}

std::vector<std::vector<std::size_t>> Matcher::find_parts(const Shape& tree) const {
  std::vector<std::vector<std::size_t>> found(vertices_);
  each_view(tree, [&](std::size_t node, const Word* view) {
    for (std::size_t bit = 0; view != nullptr && bit < vertices_; ++bit) {
      if ((view[bit / 64] & bit_in_word(bit)) != 0) found[bit].push_back(node);
    }
    return true;
  });
  for (auto& nodes : found) std::ranges::reverse(nodes);
  return found;
}

Containment::Containment(std::span<const Shape> patterns, const Space& space) {
  // A group of tree patterns has one word of bits. A larger signature makes each group dearer.
  const std::size_t most_nodes = 64 * std::max<std::size_t>(space.widest(), space.size());
  do {
    std::size_t count = 0, nodes = 0;
    while (count < patterns.size() &&
           ((nodes += patterns[count].nodes.size() - 1) <= most_nodes || count == 0)) {
      ++count;
    }
    groups_.emplace_back(patterns.first(count), space);
    patterns = patterns.subspan(count);
  } while (!patterns.empty());
}

bool Containment::avoided_by(const Shape& tree) const {
  return std::ranges::all_of(groups_, [&](const Matcher& m) { return m.find(tree, 1).empty(); });
}

}  // namespace treeavoid
