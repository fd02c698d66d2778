// The operations over which all vector code is written, each in a form for AVX2 and one for NEON.
//
// Arithmetic, comparisons and `?:` come from the compiler's vector types. A function that takes or
// uses those types is marked TREEAVOID_VECTOR, and may run only if has_vectors(). On any other
// processor it never runs, and so the operations there are mere traps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "treeavoid/support/vectors.hpp"

#if TREEAVOID_HAS_AVX2
#include <immintrin.h>
#define TREEAVOID_VECTOR TREEAVOID_AVX2
#elif defined(__AARCH64EL__)
#include <arm_neon.h>
#define TREEAVOID_VECTOR
#else
#define TREEAVOID_VECTOR
#endif

namespace treeavoid::simd {

/// The bytes of a vector. It consists of one or two *parts* of 16 bytes.
constexpr std::size_t width = TREEAVOID_HAS_AVX2 ? 32 : 16, parts = width / 16;

using Bytes16 [[gnu::vector_size(16)]] = std::uint8_t;
using SignedBytes16 [[gnu::vector_size(16)]] = std::int8_t;
using Bytes [[gnu::vector_size(width)]] = std::uint8_t;
using SignedBytes [[gnu::vector_size(width)]] = std::int8_t;
using Shorts [[gnu::vector_size(width)]] = std::uint16_t;
using Ints [[gnu::vector_size(width)]] = std::int32_t;
using Unsigned [[gnu::vector_size(width)]] = std::uint32_t;
using Words [[gnu::vector_size(width)]] = std::uint64_t;
using Doubles [[gnu::vector_size(width)]] = double;

struct alignas(32) Bytes32 {
  Bytes vectors[32 / width];
};

/// Runs the work with all that it calls compiled for vectors.
template <class Work>
TREEAVOID_VECTOR __attribute__((flatten)) void run(Work work) {
  work();
}

template <class Vector>
TREEAVOID_VECTOR inline Vector load(const void* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
TREEAVOID_VECTOR inline void store(void* to, Vector vector) {
  std::memcpy(to, &vector, sizeof vector);
}

/// Part k is the 16 bytes at first + k * stride.
TREEAVOID_VECTOR inline Bytes load_parts(const std::uint8_t* first, std::size_t stride);

/// The table's bytes at these places. A place from 128 on gives 0, and one from 16 to 127 anything.
TREEAVOID_VECTOR inline Bytes16 looked_up(Bytes16 table, Bytes16 places);

/// The same for each part by itself.
TREEAVOID_VECTOR inline Bytes looked_up_by_parts(Bytes table, Bytes places);

TREEAVOID_VECTOR inline Bytes32 with_halves_exchanged(const Bytes32& bytes);

/// In each part: the first 8 bytes of a and of b, by turns.
TREEAVOID_VECTOR inline Bytes zipped_low(Bytes a, Bytes b);

/// The same with the last 8.
TREEAVOID_VECTOR inline Bytes zipped_high(Bytes a, Bytes b);

/// From the result of a comparison: bit i says whether it holds for byte i.
TREEAVOID_VECTOR inline std::uint32_t as_bits(SignedBytes holds);

TREEAVOID_VECTOR inline Words reversed(Words words);

/// The whole products of the lower 32 bits of the words.
TREEAVOID_VECTOR inline Words multiply_lower_halves(Words a, Words b);

/// a * b + c, with one rounding.
TREEAVOID_VECTOR inline Doubles multiply_add(Doubles a, Doubles b, Doubles c);

#if TREEAVOID_HAS_AVX2

TREEAVOID_VECTOR inline Bytes load_parts(const std::uint8_t* first, std::size_t stride) {
  return Bytes(_mm256_set_m128i(load<__m128i>(first + stride), load<__m128i>(first)));
}
TREEAVOID_VECTOR inline Bytes16 looked_up(Bytes16 table, Bytes16 places) {
  return Bytes16(_mm_shuffle_epi8(__m128i(table), __m128i(places)));
}
TREEAVOID_VECTOR inline Bytes looked_up_by_parts(Bytes table, Bytes places) {
  return Bytes(_mm256_shuffle_epi8(__m256i(table), __m256i(places)));
}
TREEAVOID_VECTOR inline Bytes32 with_halves_exchanged(const Bytes32& bytes) {
  return {Bytes(_mm256_permute4x64_epi64(__m256i(bytes.vectors[0]), 0x4e))};
}
TREEAVOID_VECTOR inline Bytes zipped_low(Bytes a, Bytes b) {
  return Bytes(_mm256_unpacklo_epi8(__m256i(a), __m256i(b)));
}
TREEAVOID_VECTOR inline Bytes zipped_high(Bytes a, Bytes b) {
  return Bytes(_mm256_unpackhi_epi8(__m256i(a), __m256i(b)));
}
TREEAVOID_VECTOR inline std::uint32_t as_bits(SignedBytes holds) {
  return static_cast<std::uint32_t>(_mm256_movemask_epi8(__m256i(holds)));
}
TREEAVOID_VECTOR inline Words reversed(Words words) {
  return Words(_mm256_permute4x64_epi64(__m256i(words), 0x1b));
}
TREEAVOID_VECTOR inline Words multiply_lower_halves(Words a, Words b) {
  return Words(_mm256_mul_epu32(__m256i(a), __m256i(b)));
}
TREEAVOID_VECTOR inline Doubles multiply_add(Doubles a, Doubles b, Doubles c) {
  return _mm256_fmadd_pd(a, b, c);
}

#elif defined(__AARCH64EL__)

inline Bytes load_parts(const std::uint8_t* first, std::size_t) { return load<Bytes>(first); }
inline Bytes16 looked_up(Bytes16 table, Bytes16 places) { return vqtbl1q_u8(table, places); }
inline Bytes looked_up_by_parts(Bytes table, Bytes places) { return vqtbl1q_u8(table, places); }
inline Bytes32 with_halves_exchanged(const Bytes32& bytes) {
  return {bytes.vectors[1], bytes.vectors[0]};
}
inline Bytes zipped_low(Bytes a, Bytes b) { return vzip1q_u8(a, b); }
inline Bytes zipped_high(Bytes a, Bytes b) { return vzip2q_u8(a, b); }
inline std::uint32_t as_bits(SignedBytes holds) {
  const Bytes bits = Bytes(Words(holds) & 0x8040201008040201);
  return vaddv_u8(vget_low_u8(bits)) | std::uint32_t{vaddv_u8(vget_high_u8(bits))} << 8;
}
inline Words reversed(Words words) { return vextq_u64(words, words, 1); }
inline Words multiply_lower_halves(Words a, Words b) {
  return vmull_u32(vmovn_u64(a), vmovn_u64(b));
}
inline Doubles multiply_add(Doubles a, Doubles b, Doubles c) { return vfmaq_f64(c, a, b); }

#else

inline Bytes load_parts(const std::uint8_t*, std::size_t) { __builtin_trap(); }
inline Bytes16 looked_up(Bytes16, Bytes16) { __builtin_trap(); }
inline Bytes looked_up_by_parts(Bytes, Bytes) { __builtin_trap(); }
inline Bytes32 with_halves_exchanged(const Bytes32&) { __builtin_trap(); }
inline Bytes zipped_low(Bytes, Bytes) { __builtin_trap(); }
inline Bytes zipped_high(Bytes, Bytes) { __builtin_trap(); }
inline std::uint32_t as_bits(SignedBytes) { __builtin_trap(); }
inline Words reversed(Words) { __builtin_trap(); }
inline Words multiply_lower_halves(Words, Words) { __builtin_trap(); }
inline Doubles multiply_add(Doubles, Doubles, Doubles) { __builtin_trap(); }

#endif

}  // namespace treeavoid::simd
