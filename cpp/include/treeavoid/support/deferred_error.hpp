#pragma once

#include <cstddef>
#include <exception>
#include <utility>

namespace treeavoid {

/// Serves calls that hand over many items at once. If an error comes after some items are finished,
/// the call returns those, and the next call throws the error. So no item is lost.
class DeferredError {
 public:
  /// Calls work(done), which adds 1 to `done` for each item that it finishes, and returns `done`.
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
