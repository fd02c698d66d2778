// Walks the graph of holes, which it builds as it goes, and writes a row for each member.
//
// Below a hole the ends of the rows are always the same. A small hole that is met often keeps them
// as a *block*, and from then on each of its rows takes one vector instruction or a few.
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

/// `Rows` knows what a row holds; see LabelRows and SymbolRows. It keeps the row of the path so
/// far.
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

  /// Without a plain walk to take over, a graph that would hardly be smaller if it were new is not.
  bool is_full() const {
    return bytes() > most_bytes_ && (Rows::has_plain_walk || edges_.size() > 64 * rows_.width());
  }

  double& credit() { return holes_.credit; }
  const Rows& rows() const { return rows_; }

  /// After run() has stopped early: the path of the next member, whose row rows() then holds.
  std::vector<Choice> upcoming() {
    while (next_ != Holes::filled) descend();
    std::vector<Choice> path;
    for (const Link link : path_) path.push_back(edges_[link].choice);
    return path;
  }

 private:
  using Link = std::uint32_t;  // an index into edges_
  static constexpr Link unknown = 0, none = 1;

  struct Node {
    std::uint64_t members = 0;  // 0 until all below it have been visited
    std::uint32_t longest = 0;  // of the ends of their rows
    Link first = unknown;
    std::uint32_t block = 0;  // a place in blocks_, or 0
    std::uint32_t visits = 0;
  };
  struct Edge {
    Hole from, to;
    Choice choice;
    Link next;
    bool writes;  // whether it adds an entry to the row
  };

  double bytes() const {
    const std::size_t own = sizeof(Node) * nodes_.size() + sizeof(Edge) * edges_.size();
    return holes_.bytes() + static_cast<double>(own + blocks_.size());
  }

  Link add_edge(Hole hole, Choice least) {
    if (!Rows::has_plain_walk) require(Limit::memory, bytes(), "the listing");
    const auto [choice, to] = holes_.choose(hole, least);
    if (to == Holes::impossible) return none;
    nodes_.resize(holes_.count());
    edges_.push_back(
        {hole, to, choice, unknown, Rows::writes_for_rows || !holes_.is_for_row(hole)});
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

  /// It takes no earlier edges on the way, so the holes on this path are not counted yet.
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

  /// It leaves the node as it is if the walk has not seen all that is below it.
  void count_members(Node& node) const {
    std::uint64_t members = 0;
    std::uint32_t longest = 0;
    for (Link link = node.first; link != none; link = edges_[link].next) {
      if (link == unknown) return;
      const Node& below = nodes_[edges_[link].to];
      if (below.members == 0 || (members += below.members) >> 62 != 0) return;
      longest = std::max(longest, below.longest + edges_[link].writes);
    }
    node.members = members;
    node.longest = longest;
  }

  /// From the blocks of the holes below. It recurses at most twice for each entry of an end.
  void make_block(Hole hole) {
    Node& node = nodes_[hole];
    for (Link link = node.first; link != none; link = edges_[link].next) {
      if (nodes_[edges_[link].to].block == 0) make_block(edges_[link].to);
    }
    const std::size_t place = blocks_.size() - block_margin,
                      width = Rows::bytes_of_end(node.longest);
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

  /// Goes on to the next hole that has a block, or that has at most `passable` members.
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
      // A longer block has to wait for more visits, so that making blocks never takes long.
      const bool is_small = node.longest <= Rows::longest_end &&
                            node.members <= Rows::largest_block &&
                            node.members * Rows::bytes_of_end(node.longest) <= Rows::largest_block;
      if (node.members > passable && node.block == 0) {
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
  Hole next_;  // at the end of the path, unless that has been listed
  struct Rest {
    std::size_t place = 0, count = 0, length = 0;
  };
  Rest unplayed_;  // of a block
  bool is_over_ = false;
  DeferredError failure_;
};

}  // namespace treeavoid
