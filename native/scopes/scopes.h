// Begins and ends the calling thread's scopes, which are the temporary changes made by ENV.with and
// ENV.override. stacks.h explains how they are recorded.
//
// Each function that returns an int returns 0 or an errno. If it fails or throws, it has changed
// nothing.
#pragma once

#include "stacks.h"

namespace libc_env {

// Writes the changes to the environment, and sets `scope` to the number to pass to EndScope.
int BeginScope(const Lock&, const std::vector<Change>& changes, Time& scope);
int BeginScope(const Lock&, Change change, Time& scope);

// Whether the calling thread has begun this scope and has not yet ended it.
bool IsLive(const Lock&, Time scope);
// Undoes the scope's changes. IsLive must be true for the scope.
int EndScope(const Lock&, Time scope);

// Whether a live scope of the calling thread has set or removed the variable.
bool IsInScope(const Lock&, const char* name);

// Cleans up after a worker that is exiting. Ends its scopes, undoes the writes of its test file,
// and lets its other writes stay (rules 7 and 8 in stacks.h).
void EndThread(const Lock&) noexcept;
// Whether EndThread would remove a variable from the environment if it were called now.
bool EndOfThreadRemovesAny(const Lock&) noexcept;

}  // namespace libc_env
