#include "treeavoid/support/vectors.hpp"

#include <atomic>
#include <cstdlib>
#include <string_view>

namespace treeavoid {

bool has_vectors() {
#if TREEAVOID_HAS_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
         __builtin_cpu_supports("bmi2");
#elif defined(__AARCH64EL__)
  return true;
#else
  return false;
#endif
}

namespace {

std::atomic<bool>& vectors_in_use() {
  static std::atomic<bool> in_use = [] {
    const char* setting = std::getenv("TREEAVOID_VECTORS");
    return has_vectors() && (setting == nullptr || std::string_view(setting) != "0");
  }();
  return in_use;
}

}  // namespace

bool uses_vectors() { return vectors_in_use().load(std::memory_order_relaxed); }

void allow_vectors(bool allowed) { vectors_in_use() = allowed && has_vectors(); }

}  // namespace treeavoid
