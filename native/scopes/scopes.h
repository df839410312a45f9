// Begins and ends the calling thread's scopes, by the rules in stacks.h. Each function that returns
// an int gives 0 or an errno, and has changed nothing if it fails or throws.
#pragma once

#include "stacks.h"

namespace libc_env {

// Writes the changes, and sets `scope` to the number by which to end it.
int BeginScope(const Lock&, const std::vector<Change>& changes, Time& scope);
int BeginScope(const Lock&, Change change, Time& scope);

bool IsLive(const Lock&, Time scope);
// The scope must be live.
int EndScope(const Lock&, Time scope);

// Whether a live scope of this thread names the variable.
bool IsInScope(const Lock&, const char* name);

// Rule 7, for a worker that is ending.
void EndThread(const Lock&) noexcept;
// Whether that would remove a variable, as things stand.
bool EndOfThreadRemovesAny(const Lock&) noexcept;

}  // namespace libc_env
