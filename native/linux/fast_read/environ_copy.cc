// Confirms a watch by comparing pointers, where getenv would compare names.
//
// getenv would walk the same path to the same answer if `environ` points at the same array, every
// pointer up to the variable's is the same, no earlier foreign string has been edited to this name,
// and the entry's bytes are the same. One edit goes unnoticed: overwriting, in place, the name of
// another variable that was inherited or that we set.
#include "environ_copy.h"

#include <unistd.h>

#include <algorithm>

#include "../initial_stack.h"
#include "../safe_writes/arrays.h"
#include "../safe_writes/string_pool.h"
#include "compare_memory.h"

namespace libc_env {
namespace {

bool StartsAsBefore(const EnvironCopy& copy, size_t count) {
  char* const* const live = environ;
  char* const* const known = copy.entries.data();
  if (live != copy.array) return false;
  // memcmp reads ahead, which is harmless only in memory that cannot shrink.
  if (copy.array_is_permanent) return memcmp(live, known, count * sizeof(char*)) == 0;
  return SameUpToFirstDifference(
      {reinterpret_cast<const Word*>(live), reinterpret_cast<const Word*>(known), count});
}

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
  copy.array = nullptr;  // until the copy is whole
  copy.entries.assign(environ, end + 1);
  copy.foreign.clear();
  std::remove_copy_if(environ, end, std::back_inserter(copy.foreign), IsPermanent);
  copy.array_is_permanent = IsOnInitialStack(environ) || EnvironIsOurs();
  copy.array = environ;
}

}  // namespace

std::shared_ptr<EnvironCopy> NewEnvironCopy() { return std::make_shared<EnvironCopy>(); }

// Every earlier slot counts, as other code may have replaced any of them or set it to null.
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
  // Not found if something has replaced getenv and answers from elsewhere.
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
