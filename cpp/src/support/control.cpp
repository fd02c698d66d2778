#include "treeavoid/support/control.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace treeavoid {
namespace {

thread_local Watch* current = nullptr;
thread_local double reported_share = -1;
constexpr std::size_t work_between_clock_reads = 1 << 16;
constexpr std::chrono::milliseconds time_between_checks{50};

struct Stopped {};

}  // namespace

Watch::Watch(std::function<void()> check) : check_(std::move(check)), outer_(current) {
  current = this;
}

Watch::~Watch() { current = outer_; }

void poll(std::size_t work) {
  Watch* watch = current;
  if (watch == nullptr || (watch->work_ += work) < work_between_clock_reads) return;
  watch->work_ = 0;
  const auto now = std::chrono::steady_clock::now();
  if (now < watch->due_) return;
  watch->due_ = now + time_between_checks;
  for (; watch != nullptr; watch = watch->outer_) watch->check_();
}

void report_share(double share) { reported_share = share; }

double take_share() { return std::exchange(reported_share, -1); }

unsigned cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&allowed));
  }
#endif
  return std::max(1u, std::thread::hardware_concurrency());
}

void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next{0};
  std::atomic<bool> stop{false};
  std::exception_ptr failure;
  const auto guarded = [&](const auto& body) {
    try {
      body();
    } catch (const Stopped&) {
    } catch (...) {
      if (!stop.exchange(true)) failure = std::current_exception();
    }
  };
  const auto work = [&] {
    const Watch watch([&] {
      if (stop) throw Stopped{};
    });
    guarded([&] {
      for (std::size_t i; !stop && (i = next++) < count;) task(i);
    });
  };
  std::vector<std::future<void>> helpers;
  try {
    const std::size_t wanted = std::min<std::size_t>(threads == 0 ? cores() : threads, count);
    while (helpers.size() + 1 < wanted) helpers.push_back(std::async(std::launch::async, work));
  } catch (const std::system_error&) {  // no more threads to be had: fewer do the same work
  }
  work();
  for (auto& helper : helpers) {
    while (helper.wait_for(time_between_checks) != std::future_status::ready) {
      if (!stop) guarded([] { poll(work_between_clock_reads); });
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace treeavoid
