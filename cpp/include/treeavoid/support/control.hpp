// The one hook by which long algorithms are stopped, and the one way they use threads.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

namespace treeavoid {

/// While a Watch lives, long algorithms on its thread call `check` about 20 times a second.
/// Whatever `check` throws leaves the algorithm, whose objects stay usable.
class Watch {
 public:
  explicit Watch(std::function<void()> check);
  ~Watch();
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

 private:
  friend void poll(std::size_t work);
  std::function<void()> check_;
  std::chrono::steady_clock::time_point due_{};
  std::size_t work_ = 0;
  Watch* outer_;
};

/// Reports `work` elementary steps to this thread's Watch, if it has one.
void poll(std::size_t work);

/// An algorithm that can tell how far it has come reports the share of its work that is done, from
/// 0 to 1. A Watch's check may call take_share() for the last report on its thread. That returns a
/// negative number if nothing was reported since the last call.
void report_share(double share);
double take_share();

/// The number of cores that this process may use.
unsigned cores();

/// Calls task(0), ..., task(count - 1) on `threads` threads; 0 means all cores. The first
/// exception, from a task or from the caller's Watch, stops them all and is thrown again.
void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t)>& task);

}  // namespace treeavoid
