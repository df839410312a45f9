// Manages the arrays that the addon points `environ` at on Linux. Callers of these functions must
// hold the environment lock. arrays.cc explains why threads that read without the lock are safe,
// and describes the memory budget for arrays.
#pragma once

#include <atomic>

#include "entry_list.h"

namespace libc_env {

// Makes `next` the process's environment, even while other threads are walking the current one.
// `live_count` is the number of entries in the current environment. Once the memory budget is
// spent, this may reorder `next`. If it throws std::bad_alloc, the environment is unchanged.
void Publish(EntryList& next, size_t live_count);

// Incremented before a bulk write changes any slot, so that a read without the lock can tell that
// it may have seen a half-finished bulk write (linux/fast_read/lock_free.cc).
inline std::atomic<uint64_t> batches_begun;

// Whether `environ` still points at the array that Publish last stored there.
bool EnvironIsOurs();

// Allocates `count` null slots that are never freed. Reading past their end is safe: at least the
// next million slots are mapped, and each is null or points to an entry.
char** AllocateSlots(size_t count);

// Stores `next` in the overflow array, which Publish uses once the memory budget is spent, and
// returns the new value for `environ`. Reorders `next` to match. At least `padding` nulls follow
// the last entry.
char** FillOverflowArray(EntryList& next, size_t padding);

}  // namespace libc_env
