// Checks of what the core's own code guarantees. They cost nothing in a release build.
#pragma once

#include <cstdio>
#include <cstdlib>

#ifdef NDEBUG
#define TREEAVOID_INVARIANT(fact) static_cast<void>(sizeof(!(fact)))
#else
/// Ends the program if the fact is false. Bad input must be refused with an exception instead.
#define TREEAVOID_INVARIANT(fact)                                                                \
  ((fact) ? void()                                                                               \
          : (std::fprintf(stderr, "%s:%d: the invariant %s fails\n", __FILE__, __LINE__, #fact), \
             std::abort()))
#endif
