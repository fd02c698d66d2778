#pragma once

#include <cstdio>
#include <cstdlib>

inline void check(bool holds, int line = __builtin_LINE(), const char* file = __builtin_FILE()) {
  if (holds) return;
  std::fprintf(stderr, "%s:%d: the check failed\n", file, line);
  std::abort();
}
