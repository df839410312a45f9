// Defines a thread's copy of the pointers in `environ`, which the cached read compares with the
// live array (fast_read/watch.h). As long as the pointers are the same, the position that a watch
// has recorded for its variable is still valid.
#pragma once

#include "../../fast_read/watch.h"

namespace libc_env {

struct EnvironCopy {
  // Incremented whenever the copy is rebuilt, which invalidates the watches' positions.
  uint64_t generation = 0;
  // The value of `environ` when the copy was made.
  char** array = nullptr;
  // Whether that array is never freed, because the addon or the kernel created it.
  bool array_is_permanent = false;
  // The array's pointers, including the terminating null.
  std::vector<char*> entries;
  // The entries that belong to other code, which may rename or free them, in the array's order.
  std::vector<char*> foreign;
  // The value of `batches_begun` (safe_writes/arrays.h) at the last call of AllowLockFreeReads.
  uint64_t batches_seen = 0;
};

// Lets later reads check this watch without the lock, if that is safe. Call this right after
// confirming, under the lock, that the watch is current and that the array is permanent.
void AllowLockFreeReads(const Lock&, EnvironCopy&, Watch&);

}  // namespace libc_env
