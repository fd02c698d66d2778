// Vector instructions, chosen at run time. Each use has a plain version with the same result.
#pragma once

#if defined(__x86_64__)
#define TREEAVOID_HAS_AVX2 1
#define TREEAVOID_AVX2 __attribute__((target("avx2,fma,bmi,bmi2,popcnt")))
#else
#define TREEAVOID_HAS_AVX2 0
#endif

namespace treeavoid {

/// Whether the processor has AVX2 or NEON.
bool has_vectors();

/// Whether vector code is in use: the processor has the instructions, and neither
/// TREEAVOID_VECTORS=0 nor allow_vectors(false) forbids them.
bool uses_vectors();
void allow_vectors(bool allowed);

#if TREEAVOID_HAS_AVX2
template <class Loops>
TREEAVOID_AVX2 __attribute__((flatten)) void with_avx2(Loops loops) {
  loops();
}
#endif

/// Calls loops(). The compiler translates that plain code a second time for AVX2, and this version
/// runs if vectors are in use.
template <class Loops>
void with_vectors(Loops loops) {
#if TREEAVOID_HAS_AVX2
  if (uses_vectors()) return with_avx2(loops);
#endif
  loops();
}

}  // namespace treeavoid
