#include "treeavoid/listing/slide_walk.hpp"

#include <bit>
#include <numeric>
#include <stdexcept>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/interner.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

// With more recorded moves or more spines than these, all tapes are forgotten.
constexpr std::size_t most_recorded = 1 << 21, most_spines = 1 << 18;
constexpr std::size_t name_count = 256;  // a name is one byte
// A tape is recorded once it has been missed more often than this. From 3 to 8 it hardly matters.
constexpr std::uint8_t misses_before_recording = 6;
constexpr Label longest_recorded_spine = 20;

/// Returns the anchors of the right path, which is the first tree of Algorithm H.

std::vector<Label> right_path(Label n) {
  require(Limit::memory, 24.0 * n, "the listing");
  std::vector<Label> anchors(n);
  std::iota(anchors.begin(), anchors.end(), Label{0});
  return anchors;
}

}  // namespace

SlideTables::SlideTables(const Automaton& automaton, double most_bytes)
    : states(static_cast<std::uint32_t>(automaton.states())),
      accepting(automaton.accepting),
      left(automaton.left),
      lefts(automaton.lefts) {
  const auto check_size = [&](double contexts) {
    // Counting the work too keeps the time for the tables in proportion to most_bytes.
    const double bytes =
        4.0 * states * (states + contexts) + contexts * automaton.lefts * automaton.rights / 8;
    if (bytes > most_bytes) throw LimitError("the tables are larger than they are worth here");
    require(Limit::memory, bytes, "the table of slides");
  };
  check_size(0);
  for (State a = 0; a < states; ++a) {
    for (State b = 0; b < states; ++b) join.push_back(automaton.join(a, b));
  }
  // A context is held as a set of right numbers, since a right subtree acts only through those. The
  // exception is the empty path, which looks at the state itself. So it has one more entry set,
  // which keeps it apart from all the others.
  Interner<std::uint8_t> contexts(automaton.rights + 1);
  std::vector<std::uint8_t> accepted(automaton.rights + 1, 0);
  contexts.number(accepted.data());
  contexts.number(std::vector<std::uint8_t>(automaton.rights + 1, 1).data());
  // A new last vertex has the empty tree on its right, whose right number is 0. So the vertex may
  // sit in a context if accepted[0] is set.
  std::vector<std::uint32_t> below(automaton.lefts);
  for (std::uint32_t context = 0; context < contexts.size(); ++context) {
    check_size(contexts.size());
    poll(automaton.table.size());
    for (std::uint32_t l = 0; l < automaton.lefts; ++l) {
      for (std::uint32_t r = 0; r < automaton.rights; ++r) {
        const State q = automaton.step(l, r);
        accepted[r] = context == 1 ? automaton.accepts(q)
                                   : q != dead && contexts[context][automaton.right[q]];
      }
      below[l] = accepted[0] ? contexts.number(accepted.data()) * states : 0;
    }
    for (State a = 0; a < states; ++a) seat.push_back(below[automaton.left[a]]);
  }
}

SlideWalk::SlideWalk(std::shared_ptr<const SlideTables> tables, Label n)
    : SlideWalk(std::move(tables), right_path(n), std::vector<bool>(n)) {}

SlideWalk::SlideWalk(std::shared_ptr<const SlideTables> tables, std::span<const Label> anchors,
                     std::vector<bool> down)
    : tables_(std::move(tables)),
      n_(static_cast<Label>(anchors.size())),
      anchor_(n_ + 1),
      names_(name_count),
      seated_(n_ + 1),
      live_(name_count - spine_start),
      name_of_(n_ + 1) {
  if (tables_ == nullptr) throw std::invalid_argument("the class has no tables for slides");
  if (n_ > 12) {
    // A class that grows slowly needs a longer tail to fill a tape. Its growth is judged by how
    // many of the 429 trees of size 7 it has.
    const std::size_t trees = SlideWalk(tables_, 7).run(300, [](Label, Label, Label) {});
    if (trees < 100 && n_ > 16) {
      full_tail_ = longest_tail;
    } else if (trees < 300) {
      full_tail_ = 5;
    }
  }
  for (Label k = 0; k < std::min(n_, full_tail_); ++k) names_[k] = n_ - k;
  start_at(anchors, std::move(down));
}

/// Makes the tree with these anchors the next, and keeps the tapes.
void SlideWalk::start_at(std::span<const Label> anchors, std::vector<bool> down) {
  starts_down_ = std::move(down);
  sweeps_.clear();
  storage_.clear();
  tail_ = full_tail_;
  in_tail_ = true;
  const std::uint32_t states = tables_->states;
  seated_[0].context = states;  // the offset of row 1, the context of the empty path
  for (Label j = 1; j <= n_; ++j) {
    const Label anchor = anchor_[j] = anchors[j - 1];
    State below = 0;
    Label v = j - 1;
    for (; v > anchor; v = seated_[v].anchor) {
      below = tables_->join[seated_[v].left * states + below];
    }
    seated_[j] = {v, below, tables_->seat[seated_[v].context + below]};
    if (v != anchor || seated_[j].context == 0 || starts_down_.size() != n_) {
      throw std::invalid_argument("the walk cannot start from this tree");
    }
  }
  // The first move gives the vertex 0 the anchor 0. That changes nothing, and visits the tree.
  names_[first_vertex] = names_[first_anchor] = 0;
  live_[0] = {first_vertex, first_anchor};
  tape_ = nullptr;
  next_ = live_.data();
  end_ = next_ + 1;
}

/// Lists the seats of j, and puts it at the end where its sweep starts.
inline void SlideWalk::climb(Label j) {
  const State* join = tables_->join.data();
  const std::uint32_t* seat = tables_->seat.data();
  const std::uint32_t states = tables_->states;
  const Seat* seated = seated_.data();
  Sweep& sweep = sweeps_[n_ - j];
  Seat* out = sweep.seats;
  State below = 0;
  for (Label v = j - 1;; v = seated[v].anchor) {
    const std::uint32_t context = seat[seated[v].context + below];
    *out = {v, below, context};
    out += context != 0;  // keeps the seat only if the class allows it, without a branch
    if (v == 0) break;
    below = join[seated[v].left * states + below];
  }
  sweep.at = sweep.step > 0 ? sweep.seats : out - 1;
  sweep.last = sweep.step > 0 ? out - 1 : sweep.seats;
  seated_[j] = *sweep.at;
}

/// Gives j its first sweep, without moving it. Vertex n - k first moves after at least 2^k trees,
/// so only a few vertices ever get a sweep.
void SlideWalk::wake(Label j) {
  require(Limit::memory, (32.0 + sizeof(Seat) * static_cast<double>(sweeps_.size())) * n_,
          "the listing");
  storage_.emplace_back(new Seat[j]);
  sweeps_.push_back({.step = starts_down_[j - 1] ? -1 : 1, .seats = storage_.back().get()});
  const Seat seat = seated_[j];
  climb(j);
  Sweep& sweep = sweeps_.back();
  while (sweep.at->anchor != seat.anchor) sweep.at += sweep.step;
  seated_[j] = seat;
}

/// Slides the largest vertex in (floor, from] that is not at the end of its sweep. The larger ones
/// up to `from` turn round and start new sweeps, as digits start again after a carry. This does the
/// work of steps H3 to H5. Returns the slide, whose vertex is 0 if no vertex can move.
inline SlideWalk::Step SlideWalk::carry(Label from, Label floor) {
  for (Label j = from; j > floor; --j) {
    if (n_ - j == sweeps_.size()) [[unlikely]] {
      wake(j);
    }
    Sweep& sweep = sweeps_[n_ - j];
    if (sweep.at == sweep.last) continue;
    sweep.at += sweep.step;
    seated_[j] = *sweep.at;
    for (Label k = j + 1; k <= from; ++k) {
      sweeps_[n_ - k].step *= -1;
      climb(k);
    }
    return {j, seated_[j].anchor};
  }
  return {0, 0};
}

/// Makes at most `most` slides of the tail, and calls write(index, step) for each. Returns their
/// number.
template <class Write>
std::size_t SlideWalk::sweep_tail(std::size_t most, Write write) {
  const Label n = n_, floor = std::max(n, tail_ + 1) - tail_;
  std::size_t count = 0;
  while (count < most) {
    const Step step = carry(n, floor);
    if (step.vertex == 0) break;
    write(count++, step);
    // Vertex n makes most of the slides, so it has a loop of its own.
    Sweep sweep = sweeps_[0];
    while (count < most && sweep.at != sweep.last) {
      sweep.at += sweep.step;
      write(count++, Step{n, sweep.at->anchor});
    }
    sweeps_[0].at = sweep.at;
  }
  return count;
}

/// In the result, bit k is set if the tail's vertex n - k is sweeping up.
unsigned SlideWalk::directions() const {
  unsigned bits = 0;
  for (Label k = 0; k < tail_; ++k) bits |= unsigned{sweeps_[k].step > 0} << k;
  return bits;
}

/// Gives names to the right spine of the tree without the tail. Returns a word that holds all that
/// the tail's moves depend on, or 0 if the spine is too long for a tape.
std::uint64_t SlideWalk::read_spine() {
  const auto bits = static_cast<unsigned>(std::bit_width((tables_->lefts - 1) | 1));
  const std::uint32_t* const left = tables_->left.data();
  std::uint64_t key = 1;
  const Label most =
      full_tail_ == longest_tail ? longest_recorded_spine / 2 : longest_recorded_spine;
  constexpr Label bits_of_tail = 1 + longest_tail;
  Label length = 0;
  for (Label v = n_ - tail_;; v = seated_[v].anchor) {
    names_[spine_start + length++] = v;
    if (v == 0) break;
    const bool is_word_full = key >> (64 - bits_of_tail - bits) != 0;
    if (length > most || is_word_full) return 0;
    key = key << bits | left[seated_[v].left];
  }
  spine_length_ = length;
  // From the top, the word holds a 1, the left numbers along the spine, a 1 whose position gives
  // the length of the tail, and the directions of the tail.
  return key << bits_of_tail | 1u << tail_ | directions();
}

/// Records all moves of the tail, after the move that starts them.
void SlideWalk::record(Tape& tape) {
  static_assert(spine_start + longest_recorded_spine + 1 <= recorded_names);
  const auto begin = static_cast<std::uint32_t>(recorded_.size());
  recorded_.push_back({first_vertex, first_anchor});
  for (Label i = spine_start; i < spine_start + spine_length_; ++i) {
    name_of_[names_[i]] = static_cast<std::uint8_t>(i);
  }
  for (Label k = 0; k < tail_; ++k) name_of_[n_ - k] = static_cast<std::uint8_t>(k);
  std::array<std::uint8_t, longest_tail> anchors{};
  unsigned tops = 0;  // bit k says whether vertex n - k is at the top
  for (Label k = 0; k < tail_; ++k) {
    anchors[k] = name_of_[seated_[n_ - k].anchor];
    tops |= unsigned{seated_[n_ - k].anchor == 0} << k;
  }
  const auto write = [&, moves = live_.data(), name_of = name_of_.data()](std::size_t i,
                                                                          Step step) {
    const std::uint8_t k = name_of[step.vertex];
    const unsigned own_bit = 1u << k, larger_vertices = own_bit - 1;
    const auto tops_above = static_cast<std::uint8_t>(std::popcount(tops & larger_vertices));
    moves[i] = {k, name_of[step.anchor], anchors[k], tops_above};
    anchors[k] = name_of[step.anchor];
    const bool is_at_top = step.anchor == 0;
    tops = (tops & ~own_bit) | unsigned{is_at_top} << k;
  };
  while (const std::size_t count = sweep_tail(live_.size(), write)) {
    recorded_.insert(recorded_.end(), live_.data(), live_.data() + count);
  }
  const auto end = static_cast<std::uint32_t>(recorded_.size());
  const std::uint8_t zero = name_of_[0];
  const Move idle{zero, zero, zero, 0};
  while ((recorded_.size() - begin - 1) % moves_in_group != 0) recorded_.push_back(idle);
  tape = {begin, end, 0, static_cast<std::uint8_t>(directions()), anchors};
}

/// Chooses the length of the tail, and returns its tape. If the spine is too long for a tape, it
/// starts the sweeps of the tail and returns null. Playing a tape leaves the seats and sweeps of
/// the tail stale, until climb() sets them again.
const SlideWalk::Tape* SlideWalk::find_tape() {
  if (recorded_.size() > most_recorded || tapes_.size() > most_spines) {
    spines_ = Interner<std::uint64_t>(1);
    tapes_.clear();
    recorded_.clear();
  }
  const auto start_sweeps = [&] {
    for (Label j = n_ - tail_ + 1; j <= n_; ++j) climb(j);
  };
  while (const std::uint64_t key = read_spine()) {
    const std::size_t index = spines_.number(&key);
    if (index == tapes_.size()) tapes_.emplace_back();
    Tape& tape = tapes_[index];
    if (tape.end != 0) return &tape;
    if (tail_ <= shortest_tail || ++tape.misses > misses_before_recording) {
      start_sweeps();
      record(tape);
      return &tape;
    }
    // The smallest vertex leaves the tail, and sweeps as those before it do.
    climb(n_ - tail_ + 1);
    --tail_;
  }
  start_sweeps();
  return nullptr;
}

/// Finds the next moves. Returns false if there are none.
bool SlideWalk::refill() {
  if (failure_) std::rethrow_exception(failure_);
  Move* out = live_.data();
  tape_ = nullptr;
  if (!in_tail_) {
    const Step first = carry(n_ - tail_, 1);
    if (first.vertex == 0) return false;
    names_[first_vertex] = first.vertex;
    names_[first_anchor] = first.anchor;
    for (Label k = 0; k < tail_; ++k) sweeps_[k].step *= -1;
    tail_ = std::min(full_tail_, n_ - first.vertex);
    try {
      tape_ = find_tape();
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
    if (tape_) {
      for (Label k = 0; k < tail_; ++k) {
        const bool is_up = (tape_->directions >> k & 1) != 0;
        sweeps_[k].step = is_up ? 1 : -1;
      }
      next_ = recorded_.data() + tape_->begin;
      end_ = recorded_.data() + tape_->end;
      return true;
    }
    *out++ = {first_vertex, first_anchor};
  }
  // Every vertex of the tail is woken here, so that no move is lost to a LimitError.
  while (sweeps_.size() < tail_ && sweeps_.size() + 1 < n_) {
    wake(n_ - static_cast<Label>(sweeps_.size()));
  }
  const std::size_t most = live_.size() - 1;
  const std::size_t count =
      sweep_tail(most, [out, n = n_, names = names_.data()](std::size_t i, Step step) {
        names[spine_start + i] = step.anchor;
        out[i] = {static_cast<std::uint8_t>(n - step.vertex),
                  static_cast<std::uint8_t>(spine_start + i)};
      });
  in_tail_ = count == most || n_ <= tail_;
  next_ = live_.data();
  end_ = out + count;
  if (next_ != end_) return true;
  return !in_tail_ && refill();  // the tail has no move left, so a smaller vertex must move
}

std::vector<Label> SlideWalk::preorder() const {
  // A preorder has the vertices by rising anchor, and the largest first among those with one
  // anchor. So this is a counting sort.
  std::vector<Label> ends(n_ + 1), labels(n_);
  for (const Label anchor : anchors()) ++ends[anchor];
  for (Label v = 1; v <= n_; ++v) ends[v] += ends[v - 1];
  for (Label j = 1; j <= n_; ++j) labels[--ends[anchor_[j]]] = j;
  return labels;
}

Slide SlideWalk::slide() const {
  const Label from = moved_from_, to = anchor_[moved_];
  std::int32_t steps = 0;
  for (Label v = std::max(from, to); v != std::min(from, to); v = anchor_[v]) ++steps;
  return {moved_, to < from ? steps : -steps};
}

}  // namespace treeavoid
