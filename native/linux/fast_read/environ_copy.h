// A thread's copy of the pointers in `environ`. While the live ones are the same, a watch's
// position still holds.
#pragma once

#include "../../fast_read/watch.h"

namespace libc_env {

struct EnvironCopy {
  uint64_t generation = 0;  // counts up each time the copy is made anew
  char** array = nullptr;
  bool array_is_permanent = false;  // it is ours or the kernel's, and is never freed
  std::vector<char*> entries;       // with the closing null
  std::vector<char*> foreign;       // those that are not permanent, in order
  uint64_t batches_seen = 0;
};

// Lets a watch that has just been confirmed under the lock do without it, if that is safe.
void AllowLockFreeReads(const Lock&, EnvironCopy&, Watch&);

}  // namespace libc_env
