// Checks that a cached variable is unchanged by comparing the pointers in `environ` with a copy,
// which is faster than comparing names as getenv does. fast_read/watch.h describes the functions,
// and the watch that records a cached variable.
//
// getenv would return the same value as before if all of these are true:
//
// - `environ` points at the same array.
// - Every pointer up to and including the variable's is the same.
// - No earlier foreign string has been renamed in place to this variable's name. A foreign string
//   is an entry that the addon did not create and the process did not inherit, such as one that
//   another library passed to putenv.
// - The variable's entry has the same bytes.
//
// One kind of edit goes unnoticed: overwriting, in place, the name of another variable that was
// inherited or that the addon set.
#include "environ_copy.h"

#include <unistd.h>

#include <algorithm>

#include "../initial_stack.h"
#include "../safe_writes/arrays.h"
#include "../safe_writes/string_pool.h"
#include "compare_memory.h"

namespace libc_env {
namespace {

// Whether `environ` is the array that was copied, and still has the same first `count` pointers.
bool StartsAsBefore(const EnvironCopy& copy, size_t count) {
  char* const* const live = environ;
  char* const* const known = copy.entries.data();
  if (live != copy.array) return false;
  // memcmp may read past the first difference, which is safe only if the array cannot have been
  // reallocated to a smaller size.
  if (copy.array_is_permanent) return memcmp(live, known, count * sizeof(char*)) == 0;
  return SameUpToFirstDifference(
      {reinterpret_cast<const Word*>(live), reinterpret_cast<const Word*>(known), count});
}

// Whether a foreign string before the variable's entry now has the variable's name.
bool IsShadowed(const EnvironCopy& copy, const Watch& watch) {
  char* const* const foreign = copy.foreign.data();
  const std::string_view name = watch.name;
#pragma GCC unroll 8
  for (size_t i = 0; i < watch.foreign_before; ++i) {
    if (HasName(foreign[i], name)) return true;
  }
  return false;
}

void Reread(EnvironCopy& copy) {
  char** end = environ;
  while (*end) ++end;
  ++copy.generation;
  // Keeps the copy invalid if one of the allocations below throws.
  copy.array = nullptr;
  copy.entries.assign(environ, end + 1);
  copy.foreign.clear();
  std::remove_copy_if(environ, end, std::back_inserter(copy.foreign), IsPermanent);
  copy.array_is_permanent = IsOnInitialStack(environ) || EnvironIsOurs();
  copy.array = environ;
}

}  // namespace

std::shared_ptr<EnvironCopy> NewEnvironCopy() { return std::make_shared<EnvironCopy>(); }

// All earlier slots are compared, because other code may have stored an entry with this name in any
// of them, or ended the array early by storing a null.
bool IsUnchanged(const Lock& lock, EnvironCopy& copy, Watch& watch) {
  if (watch.generation != copy.generation) return false;
  if (!StartsAsBefore(copy, watch.position + 1) || IsShadowed(copy, watch)) return false;
  const char* const entry = copy.entries[watch.position];
  if (entry && strcmp(entry, watch.entry.c_str()) != 0) return false;
  if (copy.array_is_permanent) AllowLockFreeReads(lock, copy, watch);
  return true;
}

void Locate(const Lock&, EnvironCopy& copy, Watch& watch, const char* value) {
  if (!environ) return;
  if (!StartsAsBefore(copy, copy.entries.size())) Reread(copy);
  // The loop finds nothing if a library has replaced getenv with a function that does not answer
  // from `environ`. Every read of the variable then goes on calling getenv.
  const char* const entry = value ? value - watch.name.size() - 1 : nullptr;
  size_t foreign = 0;
  for (size_t i = 0; i < copy.entries.size(); ++i) {
    if (copy.entries[i] == entry) {
      watch.position = i;
      watch.foreign_before = foreign;
      watch.generation = copy.generation;
      return;
    }
    if (foreign < copy.foreign.size() && copy.foreign[foreign] == copy.entries[i]) ++foreign;
  }
}

}  // namespace libc_env
