// The arrays that we point `environ` at. These functions need the lock; arrays.cc says why readers
// without it are safe.
#pragma once

#include <atomic>

#include "entry_list.h"

namespace libc_env {

// Makes `next` the environment while other threads may be walking it. `live_count` is the length of
// the one that it replaces. Once the budget is spent, this may reorder `next`. It may throw
// std::bad_alloc, before any change.
void Publish(EntryList& next, size_t live_count);

// Counted before a batch changes any slot, for the fast read.
inline std::atomic<uint64_t> batches_begun;

// Whether `environ` is still the array that was published last.
bool EnvironIsOurs();

// Null slots that are never freed. Whatever lies behind them is null or an entry, for a long way.
char** AllocateSlots(size_t count);

// For Publish, once the budget is spent. At least `padding` nulls follow the result.
char** FillOverflowArray(EntryList& next, size_t padding);

}  // namespace libc_env
