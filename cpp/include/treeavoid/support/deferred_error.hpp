#pragma once

#include <cstddef>
#include <exception>
#include <utility>

namespace treeavoid {

/// For calls that hand over items in bulk. An error after the first item is kept for the next call,
/// so that no item is lost.
class DeferredError {
 public:
  /// Calls work(done), which adds each finished item to `done`, and returns that number.
  template <class Work>
  std::size_t count(Work work) {
    if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
    std::size_t done = 0;
    try {
      work(done);
    } catch (...) {
      if (done == 0) throw;
      error_ = std::current_exception();
    }
    return done;
  }

  bool is_waiting() const { return error_ != nullptr; }

 private:
  std::exception_ptr error_;
};

}  // namespace treeavoid
