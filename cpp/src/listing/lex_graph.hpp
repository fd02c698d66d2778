// Walks the graph of holes (see holes.hpp), which it builds as it goes, and writes a row for each
// member.
//
// The part of a row that is chosen after some hole is an *end*. The ends below a hole are the same
// however the hole was reached. A hole with few members that is met often keeps its ends as a
// *block*, and from then on each of its rows takes one vector instruction or a few.
#pragma once

#include <optional>

#include "holes.hpp"
#include "row_listing.hpp"
#include "treeavoid/support/deferred_error.hpp"
#include "treeavoid/support/invariant.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {

/// A block may be read and written so many bytes beyond either end.
constexpr std::size_t block_margin = 64;

/// Some ends of rows in a block, one after another. They have at most `length` entries each.
struct Ends {
  const Byte* bytes;
  std::size_t count, length;
};

/// `Rows` is LabelRows or SymbolRows. It knows what a row holds, keeps the row of the path so far,
/// and has these members:
/// - `writes_at_row_holes` says whether a choice in a row of arguments adds an entry to the row.
/// - `has_plain_walk` says whether another walk can take over when the graph is full.
/// - `longest_end` and `largest_block` bound the entries of an end and the bytes of a block.
/// - bytes_of_end(length) is the room that an end takes, and write_empty_end() writes the empty
///   one.
/// - clear(), add(), remove() and replace() follow the changes at the end of the path.
/// - play(ends, out) writes the row so far with each of the ends.
/// - lengthen(ends, choice, length, out) writes each end with the choice before it, as an end of
///   that length. The choice is null if it adds no entry.
template <class Rows>
class LexGraph {
 public:
  LexGraph(Holes holes, Rows rows, double most_bytes)
      : holes_(std::move(holes)),
        rows_(std::move(rows)),
        most_bytes_(most_bytes),
        nodes_(holes_.count()),
        edges_(2),
        blocks_(3 * block_margin),
        next_(holes_.root()) {
    nodes_[Holes::filled] = {.members = 1, .block = block_margin};
    Rows::write_empty_end(&blocks_[block_margin]);
  }

  /// Makes the member with this path the next. run() throws std::invalid_argument if there is none.
  void start_at(std::vector<Choice> path) { start_ = std::move(path); }

  /// Goes through at most `most` members, and writes their rows unless `out` is null. It stops
  /// early, between blocks, once it has spent its credit or filled its memory.
  std::size_t run(std::size_t most, Byte* out) {
    return failure_.count([&](std::size_t& done) {
      if (start_) go_to_start();
      for (std::size_t round = 0; done < most; ++round) {
        if (unplayed_.count == 0 && !find_block(out == nullptr ? most - done : 0, round)) return;
        const std::size_t count = std::min(most - done, unplayed_.count);
        if (out != nullptr) {
          rows_.play({&blocks_[unplayed_.place], count, unplayed_.length},
                     out + done * rows_.width());
        }
        unplayed_.place += count * Rows::bytes_of_end(unplayed_.length);
        unplayed_.count -= count;
        done += count;
      }
    });
  }

  bool is_over() const { return is_over_; }

  /// Whether the graph has outgrown its memory. Without a plain walk to take over, it can only be
  /// replaced by a new graph. So then it must also be far larger than one path, which a new graph
  /// would need too.
  bool is_full() const {
    return bytes() > most_bytes_ && (Rows::has_plain_walk || edges_.size() > 64 * rows_.width());
  }

  double& credit() { return holes_.credit; }
  const Rows& rows() const { return rows_; }

  /// Returns the path of the next member, after run() has stopped early. rows() then holds its row.
  std::vector<Choice> upcoming() {
    while (next_ != Holes::filled) descend();
    std::vector<Choice> path;
    for (const Link link : path_) path.push_back(edges_[link].choice);
    return path;
  }

 private:
  using Link = std::uint32_t;         // an index into edges_
  static constexpr Link unknown = 0;  // the edge has not been looked for yet
  static constexpr Link none = 1;     // there is no such edge

  struct Node {
    std::uint64_t members = 0;  // 0 until all below it have been visited
    std::uint32_t longest = 0;  // the length of their longest end
    Link first = unknown;       // the first edge out of the hole
    std::uint32_t block = 0;    // where its block starts in blocks_, or 0 if it has none
    std::uint32_t visits = 0;   // how often a block would have been of use
  };
  struct Edge {
    Hole from, to;
    Choice choice;
    Link next;    // the next edge out of the same hole
    bool writes;  // whether it adds an entry to the row
  };

  double bytes() const {
    const std::size_t own = sizeof(Node) * nodes_.size() + sizeof(Edge) * edges_.size();
    return holes_.bytes() + static_cast<double>(own + blocks_.size());
  }

  /// Adds the first edge out of the hole whose choice is at least `least`. Returns `none` if there
  /// is no such edge.
  Link add_edge(Hole hole, Choice least) {
    if (!Rows::has_plain_walk) require(Limit::memory, bytes(), "the listing");
    const auto [choice, to] = holes_.choose(hole, least);
    if (to == Holes::impossible) return none;
    nodes_.resize(holes_.count());
    edges_.push_back(
        {hole, to, choice, unknown, Rows::writes_at_row_holes || !holes_.is_for_row(hole)});
    return static_cast<Link>(edges_.size() - 1);
  }

  void take(Link link) {
    TREEAVOID_INVARIANT(link > none);
    if (edges_[link].writes) rows_.add(edges_[link].choice);
    path_.push_back(link);
    next_ = edges_[link].to;
  }

  void descend() {
    if (nodes_[next_].first == unknown) [[unlikely]] {
      const Link link = add_edge(next_, {0, 0});
      nodes_[next_].first = link;
    }
    take(nodes_[next_].first);
  }

  /// Follows the path in start_. That skips the earlier edges of its holes, so their members cannot
  /// be counted yet.
  void go_to_start() {
    path_.clear();
    rows_.clear();
    unplayed_ = {};
    next_ = holes_.root();
    for (const Choice choice : *start_) {
      const Link link = next_ > Holes::filled ? add_edge(next_, choice) : none;
      if (link == none || edges_[link].choice != choice) break;
      take(link);
    }
    if (next_ != Holes::filled) throw std::invalid_argument("the walk cannot start from this tree");
    start_.reset();
  }

  /// Goes to the next edge of the last hole that has one. Returns false if none has.
  bool advance() {
    for (; !path_.empty(); path_.pop_back()) {
      const Link link = path_.back();
      if (edges_[link].next == unknown) [[unlikely]] {
        const Choice last = edges_[link].choice;
        const Link next = add_edge(edges_[link].from, {last.symbol, last.first + 1});
        edges_[link].next = next;
      }
      const Edge& edge = edges_[link];
      if (edge.next != none) {
        if (edge.writes) rows_.replace(edge.choice, edges_[edge.next].choice);
        path_.back() = edge.next;
        next_ = edges_[edge.next].to;
        return true;
      }
      if (edge.writes) rows_.remove(edge.choice);
      if (nodes_[edge.from].members == 0) count_members(nodes_[edge.from]);
    }
    return false;
  }

  /// Sums the members below the node's edges. It leaves the node as it is if the walk has not seen
  /// all of them, or if there are 2^62 or more.
  void count_members(Node& node) const {
    std::uint64_t members = 0;
    std::uint32_t longest = 0;
    for (Link link = node.first; link != none; link = edges_[link].next) {
      if (link == unknown) return;
      const Node& below = nodes_[edges_[link].to];
      if (below.members == 0) return;
      members += below.members;
      if (members >= std::uint64_t{1} << 62) return;
      longest = std::max(longest, below.longest + edges_[link].writes);
    }
    node.members = members;
    node.longest = longest;
  }

  /// Makes the block of a hole from those of the holes below it. The depth of the recursion is at
  /// most twice the length of an end.
  void make_block(Hole hole) {
    Node& node = nodes_[hole];
    for (Link link = node.first; link != none; link = edges_[link].next) {
      if (nodes_[edges_[link].to].block == 0) make_block(edges_[link].to);
    }
    const std::size_t place = blocks_.size() - block_margin;
    const std::size_t width = Rows::bytes_of_end(node.longest);
    blocks_.resize(blocks_.size() + node.members * width);
    Byte* out = &blocks_[place];
    for (Link link = node.first; link != none; link = edges_[link].next) {
      const Edge& edge = edges_[link];
      const Node& below = nodes_[edge.to];
      rows_.lengthen({&blocks_[below.block], below.members, below.longest},
                     edge.writes ? &edge.choice : nullptr, node.longest, out);
      out += below.members * width;
    }
    TREEAVOID_INVARIANT(out + block_margin == blocks_.data() + blocks_.size());
    node.block = static_cast<std::uint32_t>(place);
  }

  /// Goes on to the next hole that has a block, or that has at most `passable` members, and puts
  /// those in unplayed_. Returns false if the listing is over, the graph full, or the credit spent.
  bool find_block(std::size_t passable, std::size_t round) {
    if (next_ == Holes::impossible && !advance()) {
      is_over_ = true;
      return false;
    }
    if (round % 64 == 0 && is_full()) return false;
    for (;; descend()) {
      if (holes_.credit < 0) return false;
      Node& node = nodes_[next_];
      if (node.members == 0) continue;
      const bool is_small = node.longest <= Rows::longest_end &&
                            node.members <= Rows::largest_block &&
                            node.members * Rows::bytes_of_end(node.longest) <= Rows::largest_block;
      if (node.members > passable && node.block == 0) {
        // A longer block has to wait for more visits, so that making blocks never takes long.
        if (!is_small || ++node.visits <= node.members / 64) continue;
        make_block(next_);
      }
      unplayed_ = {node.block, node.members, node.longest};
      next_ = Holes::impossible;
      return true;
    }
  }

  Holes holes_;
  Rows rows_;
  const double most_bytes_;
  std::vector<Node> nodes_;  // by hole
  std::vector<Edge> edges_;
  std::vector<Byte> blocks_;

  std::optional<std::vector<Choice>> start_;  // until the walk has reached it
  std::vector<Link> path_;
  Hole next_;  // the hole at the end of the path, or `impossible` once its members are taken
  struct Rest {
    std::size_t place = 0, count = 0, length = 0;
  };
  Rest unplayed_;  // the ends of the current block that are still to be written
  bool is_over_ = false;
  DeferredError failure_;
};

}  // namespace treeavoid
