// A thread's copy of `environ`, in which its watches know their places.
#pragma once

#include <atomic>

#include "../watch.h"

namespace libc_env {

struct Layout {
  uint64_t number = 0;  // anew on each change
  char** array = nullptr;
  bool array_is_permanent = false;
  std::vector<char*> entries;  // with the closing null
  std::vector<char*> lent;     // those that may be, in order
  uint64_t batches_seen = 0;
};

// Counted before a batch changes any slot.
inline std::atomic<uint64_t> batches_begun;

// Lets a watch that has just been confirmed under the lock do without it, if that is safe.
void AllowUnlockedReads(const Lock&, Layout&, Watch&);

}  // namespace libc_env
