// For each leftover and window, the ways to finish the word; from the shortest leftovers on.
//
// A remembered letter has a *coordinate*: 2i + 1 if it is letter i of the leftover, and 2i if it is
// used up and lies just below that one. The coordinates that can occur are numbered as *places*.
#include "treeavoid/words/windows.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

#include "by_occurrences.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

using Small = std::uint32_t;

constexpr std::uint64_t leftovers_a_task = 256;

void check_windows(const std::vector<Window>& windows) {
  bool fit = !windows.empty() && windows[0].width == 0;
  for (const Window& window : windows) {
    fit &= window.steps.size() == 2 * std::size_t{window.width} + 1;
    for (std::size_t slot = 0; fit && slot < window.steps.size(); ++slot) {
      const auto& [kind, kept, occurrences] = window.steps[slot];
      fit = kind < windows.size() && windows[kind].width == kept.size() + 1 &&
            std::ranges::adjacent_find(kept, std::greater_equal{}) == kept.end() &&
            (kept.empty() || kept.back() < window.width) &&
            (slot % 2 == 0 || std::ranges::count(kept, slot / 2) == 0);
    }
  }
  if (!fit) throw std::invalid_argument("the windows do not fit together");
}

/// Steps to the next rising tuple of places in the order of their ranks, if there is one.
bool advance(std::vector<Small>& tuple, Small places) {
  for (std::size_t i = 0; i < tuple.size(); ++i) {
    if (tuple[i] < (i + 1 < tuple.size() ? tuple[i + 1] : places - 1)) return ++tuple[i], true;
    tuple[i] = 0;
  }
  return false;
}

}  // namespace

/// Fills the tables of the leftovers with one total, from those with one letter less.
class WindowCounter::Level {
 public:
  Level(const WindowCounter& counter, Small total, const Residue* shorter, Residue t, Modulus m)
      : counter_(counter),
        total_(total),
        shorter_(shorter),
        modulus_(m),
        starts_(counter.starts(total)),
        shorter_starts_(counter.starts(total - 1)) {
    for (const Window& window : counter.windows_) {
      auto& moves = moves_.emplace_back();
      for (Small slot = 0; slot < window.steps.size(); ++slot) {
        const Window::Step& step = window.steps[slot];
        const Residue weight = m.power(t, step.occurrences);
        const auto is_lower = [&](Small letter) { return letter < slot / 2; };
        const auto lower = static_cast<Small>(std::ranges::count_if(step.kept, is_lower));
        if (weight != 0) moves.push_back({&step, slot, weight, channel_for(step.kind, lower)});
      }
    }
  }

  void fill(std::uint64_t rank, Residue* tables) {
    read_leftover(rank);
    for (Channel& channel : channels_) sum_up(channel);
    for (std::size_t kind = 0; kind < moves_.size(); ++kind) {
      Residue* out = tables + rank * starts_.back() + starts_[kind];
      tuple_.assign(counter_.windows_[kind].width, 0);
      do {
        Residue sum = 0;
        for (const Move& move : moves_[kind]) {
          const Residue ways = ways_by(move);
          sum = modulus_.add(sum, move.weight == 1 ? ways : modulus_.multiply(ways, move.weight));
        }
        *out++ = sum;
        if (++unreported_ >= 1024) poll(8 * std::exchange(unreported_, 0));
      } while (advance(tuple_, places()));
    }
  }

 private:
  /// The steps into one kind of window whose new letter has `lower` kept ones below it. For each
  /// tuple of kept places and each i, it sums the ways after the letters below i.
  struct Channel {
    Small kind, lower;
    std::vector<Residue> sums;
  };
  struct Move {
    const Window::Step* step;
    Small slot;
    Residue weight;
    std::size_t channel;
  };

  std::size_t channel_for(Small kind, Small lower) {
    for (std::size_t i = 0; i < channels_.size(); ++i) {
      if (channels_[i].kind == kind && channels_[i].lower == lower) return i;
    }
    channels_.push_back({kind, lower, {}});
    return channels_.size() - 1;
  }

  Small letters() const { return static_cast<Small>(leftover_.size()); }
  Small places() const { return static_cast<Small>(coordinates_.size()); }
  bool is_begun(Small letter) const { return leftover_[letter] < counter_.leftovers_.most(); }

  void read_leftover(std::uint64_t rank) {
    counter_.leftovers_.unrank(rank, total_, leftover_);
    coordinates_.assign(1, 0);
    gaps_.assign(1, 0);
    next_.clear();
    for (Small i = 0; i < letters(); ++i) {
      if (is_begun(i)) coordinates_.push_back(2 * i + 1);
      gaps_.push_back(places());
      coordinates_.push_back(2 * i + 2);
      if (i > 0 && leftover_[i] == 1 && leftover_[i - 1] == 1) {
        next_.push_back(next_.back());
        continue;
      }
      --leftover_[i];
      const std::uint64_t shorter = counter_.leftovers_.rank(leftover_, total_ - 1);
      next_.push_back(shorter_ + shorter * shorter_starts_.back());
      ++leftover_[i];
    }
  }

  /// The ways to finish after the letter i, where the window keeps the places in `tuple_`.
  Residue ways_after(Small i, const Channel& channel) const {
    // The letter gets a place of its own if it is begun now, and loses it if it is used up.
    const bool stays = leftover_[i] > 1;
    const Small own = gaps_[i] + stays, past = gaps_[i + 1];
    const auto& tuples = counter_.tuples_;
    std::size_t index = tuples[channel.lower + 1][own];
    for (std::size_t j = 0; j < tuple_.size(); ++j) {
      index += j < channel.lower ? tuples[j + 1][tuple_[j]]
                                 : tuples[j + 2][tuple_[j] - past + own + stays];
    }
    return next_[i][shorter_starts_[channel.kind] + index];
  }

  /// The letters strictly between two neighbours of a tuple; `upper` is the index of the second.
  std::pair<Small, Small> between(std::size_t upper) const {
    const Small from = upper == 0 ? 0 : (coordinates_[tuple_[upper - 1]] + 1) / 2;
    const Small to = upper == tuple_.size() ? letters() : coordinates_[tuple_[upper]] / 2;
    return {from, std::max(from, to)};
  }

  void sum_up(Channel& channel) {
    tuple_.assign(counter_.windows_[channel.kind].width - 1, 0);
    channel.sums.resize(counter_.tuples_[tuple_.size()][places()] * (letters() + 1));
    Residue* sums = channel.sums.data();
    do {
      const auto [from, to] = between(channel.lower);
      sums[from] = 0;
      for (Small i = from; i < to; ++i) sums[i + 1] = modulus_.add(sums[i], ways_after(i, channel));
      sums += letters() + 1;
      if ((unreported_ += letters()) >= 1024) poll(8 * std::exchange(unreported_, 0));
    } while (advance(tuple_, places()));
  }

  Residue ways_by(const Move& move) const {
    auto [from, to] = between(move.slot / 2);
    if (move.slot % 2 == 1) {
      const Small coordinate = coordinates_[tuple_[move.slot / 2]];
      from = coordinate / 2;
      to = (coordinate + 1) / 2;
      // Two different letters never share the place of a letter.
      if (std::ranges::count(tuple_, tuple_[move.slot / 2]) > 1) return 0;
    }
    if (from == to) return 0;
    std::size_t kept = 0, j = 0;
    for (const Small letter : move.step->kept) kept += counter_.tuples_[++j][tuple_[letter]];
    const Residue* sums = &channels_[move.channel].sums[kept * (letters() + 1)];
    return modulus_.subtract(sums[to], sums[from]);
  }

  const WindowCounter& counter_;
  Small total_;
  const Residue* shorter_;
  Modulus modulus_;
  std::vector<std::size_t> starts_, shorter_starts_;
  std::vector<std::vector<Move>> moves_;  // by kind
  std::vector<Channel> channels_;
  std::size_t unreported_ = 0;

  std::vector<Small> leftover_, tuple_;
  std::vector<Small> coordinates_;    // by place
  std::vector<Small> gaps_;           // the place of each even coordinate
  std::vector<const Residue*> next_;  // the table after each letter
};

WindowCounter::WindowCounter(std::vector<Window> windows, std::vector<Small> multiplicities,
                             bool every, bool polynomials)
    : windows_(std::move(windows)),
      multiplicities_(std::move(multiplicities)),
      every_(every),
      leftovers_(multiplicities_) {
  check_windows(windows_);
  const Small total = leftovers_.total(),
              places = 2 * static_cast<Small>(multiplicities_.size()) + 1;
  Small widest = 0, most_occurrences = 0;
  for (const Window& window : windows_) {
    widest = std::max(widest, window.width);
    for (const auto& step : window.steps) {
      most_occurrences = std::max(most_occurrences, step.occurrences);
    }
  }
  tuples_.assign(widest + 1, std::vector<std::size_t>(places + 1, 1));
  for (Small j = 1; j <= widest; ++j) {
    tuples_[j][0] = 0;
    for (Small p = 1; p <= places; ++p) {  // they saturate far past any budget
      tuples_[j][p] = std::min(tuples_[j][p - 1] + tuples_[j - 1][p], std::size_t{1} << 44);
    }
  }
  if (polynomials) width_ = std::size_t{most_occurrences} * total + 1;

  double levels = 0, sums = 0, before = 0, most_leftovers = 0;
  for (Small n = 0; n <= total; ++n) {
    const auto count = static_cast<double>(leftovers_.count(n));
    const double bytes = 8 * count * static_cast<double>(starts(n).back());
    levels = std::max(levels, bytes + std::exchange(before, bytes));
    most_leftovers = std::max(most_leftovers, count);
    double own = 0;
    for (const Window& window : windows_) {
      const std::size_t kept = tuples_[std::max(window.width, 1u) - 1][leftovers_.places(n) + 1];
      own += 8.0 * window.width * static_cast<double>(kept) * (leftovers_.places(n) + 1);
    }
    sums = std::max(sums, own);
  }
  const auto width = static_cast<double>(width_);
  const double budget = static_cast<double>(limit(Limit::memory)) - 16 * width * width;
  require(Limit::memory, levels + sums + 16 * width * width, "counting these words");
  const auto fitting = [](double room) {
    return static_cast<unsigned>(std::clamp<double>(room, 1, cores()));
  };
  if (most_leftovers >= 16 * leftovers_a_task) {
    inner_threads_ = fitting((budget - levels) / (sums + 1));
  } else if (levels * width > 4096) {
    threads_ = fitting(budget / (levels + sums));
  }
}

std::vector<std::size_t> WindowCounter::starts(Small total) const {
  std::vector<std::size_t> starts{0};
  for (const Window& window : windows_) {
    starts.push_back(starts.back() + tuples_[window.width][leftovers_.places(total) + 1]);
  }
  return starts;
}

std::vector<Residue> WindowCounter::run(Residue t, Modulus modulus) const {
  std::vector<Residue> tables(starts(0).back(), 1), counts;
  std::size_t letters = every_ ? 0 : multiplicities_.size();
  Small wanted = every_ ? 0 : leftovers_.total();
  for (Small total = 0;; ++total) {
    if (total == wanted) {
      const std::uint64_t rank = leftovers_.rank({multiplicities_.data(), letters}, total);
      counts.push_back(tables[rank * starts(total).back()]);
      if (letters == multiplicities_.size()) return counts;
      wanted += multiplicities_[letters++];
    }
    const std::vector<Residue> shorter = std::move(tables);
    const std::uint64_t count = leftovers_.count(total + 1);
    tables = std::vector<Residue>(count * starts(total + 1).back());
    parallel_for((count - 1) / leftovers_a_task + 1, inner_threads_, [&](std::size_t task) {
      Level level(*this, total + 1, shorter.data(), t, modulus);
      const std::uint64_t first = task * leftovers_a_task;
      for (auto rank = first; rank < std::min(first + leftovers_a_task, count); ++rank) {
        level.fill(rank, tables.data());
      }
    });
  }
}

std::vector<Residue> WindowCounter::residues(std::span<const Residue> moduli) const {
  return from_values_in_t(every_ ? multiplicities_.size() + 1 : 1, width_, moduli, threads_,
                          [&](Residue t, Modulus modulus) { return run(t, modulus); });
}

}  // namespace treeavoid
