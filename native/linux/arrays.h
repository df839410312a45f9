// The arrays that we point `environ` at. Needs the lock; docs/safety.md gives the argument.
#pragma once

#include "sequence.h"

namespace libc_env {

// Makes `next` the environment while other threads may be walking it. `live_count` is the length of
// the one that it replaces. Once the budget is spent, this may reorder `next`. It may throw
// std::bad_alloc, before any change.
void Publish(Sequence& next, size_t live_count);

// Whether `environ` is still the array that was published last.
bool EnvironIsOurs();

// Null slots that are never freed. Whatever lies behind them is null or an entry, for a long way.
char** AllocateSlots(size_t count);

// For Publish, once the budget is spent. At least `padding` nulls follow the result.
char** FillSharedArray(Sequence& next, size_t padding);

}  // namespace libc_env
