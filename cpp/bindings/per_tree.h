/* What the Cython module calls for one tree, past pybind11. The caller holds the GIL.
 * Where one returns -1 or NULL, the call through pybind11 gives the result or the error. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define TREEAVOID_PER_TREE "treeavoid._core.per_tree"
#define TREEAVOID_TESTER "treeavoid._core.Tester"
#define TREEAVOID_PLAIN_TERMS "treeavoid._core.PlainTerms"

/* What `write` and `read` return is valid until the thread's next call. */
typedef struct {
  int (*contains)(const void* tester, const uint32_t* labels, size_t keys);
  const char* (*write)(const uint32_t* labels, size_t keys, int arity, const char* notation,
                       size_t* length);
  const uint32_t* (*read)(const char* text, size_t length, int* arity, size_t* keys);
  int (*allows_pattern)(size_t size);

  /* The same for a term. `plain` is the address of a PlainTerms. */
  int (*contains_term)(const void* tester, const uint8_t* numbers, size_t count);
  const char* (*write_term)(const void* plain, const uint8_t* numbers, size_t count, size_t* length);
  const uint8_t* (*read_term)(const void* plain, const char* text, size_t length, size_t* count);
} PerTree;
