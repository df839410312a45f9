// The array behind `environ` that is never freed. Linux only; needs the lock.
#pragma once

#include <vector>

namespace libc_env {

// Makes `entries` the environment while other threads may be walking it.
// Survivors must keep their order and new names must come before them, so that
// no entry gets further from the end. May throw std::bad_alloc, before any change.
void Publish(const std::vector<char*>& entries);

bool IsInStableArray(char** slot);

}  // namespace libc_env
