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

/// Whether it has, and neither TREEAVOID_VECTORS=0 nor allow_vectors() forbids their use.
bool uses_vectors();
void allow_vectors(bool allowed);

#if TREEAVOID_HAS_AVX2
template <class Loops>
TREEAVOID_AVX2 __attribute__((flatten)) void with_avx2(Loops loops) {
  loops();
}
#endif

/// Runs plain loops, which the compiler has also translated for the wider vectors.
template <class Loops>
void with_vectors(Loops loops) {
#if TREEAVOID_HAS_AVX2
  if (uses_vectors()) return with_avx2(loops);
#endif
  loops();
}

}  // namespace treeavoid
