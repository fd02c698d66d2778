// Limits on the size of a job, checked before memory is spent.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

namespace treeavoid {

/// The work asked for is past a limit. The message names the limit and how to raise it.
struct LimitError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Each limit starts from the environment variable TREEAVOID_MAX_<NAME>, or else from its default.
enum class Limit { tree_size, pattern_size, patterns, memory, seconds };

std::uint64_t limit(Limit which);
void set_limit(Limit which, std::uint64_t value);

/// Throws LimitError if `needed` is past the limit. `what` is the subject of the message.
void require(Limit which, double needed, std::string_view what);

}  // namespace treeavoid
