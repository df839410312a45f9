// Writes for glibc and musl that a thread without the lock survives.
// docs/safety.md gives the argument.
#include <search.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <new>
#include <unordered_map>

#include "../environment.h"
#include "stable_array.h"

namespace libc_env {
namespace {

// Over an existing name, glibc's setenv swaps one pointer and frees nothing.
// But before 2.41 it does so with a plain store, which only x86 keeps in order
// with the string's bytes. musl's setenv frees the old string.
#if defined(__GLIBC__) && (defined(__x86_64__) || defined(__i386__))
constexpr bool kSetenvOverwritesSafely = true;
#else
constexpr bool kSetenvOverwritesSafely = false;
#endif

// Returns "name=value" in memory that is never freed, since getenv may have
// handed it out. Equal entries share one string.
char* KeepForever(Change change) {
  static void* kept = nullptr;
  const size_t size = strlen(change.name) + strlen(change.value) + 2;
  char* const entry = static_cast<char*>(malloc(size));
  if (!entry) throw std::bad_alloc();
  strcpy(stpcpy(stpcpy(entry, change.name), "="), change.value);

  const auto compare = [](const void* a, const void* b) {
    return strcmp(static_cast<const char*>(a), static_cast<const char*>(b));
  };
  char** const node = static_cast<char**>(tsearch(entry, &kept, compare));
  if (!node || *node != entry) free(entry);
  if (!node) throw std::bad_alloc();
  return *node;
}

std::vector<char*> LiveEntries() {
  char** end = environ;
  while (end && *end) ++end;
  return {environ, end};
}

void Remove(const char* name) {
  std::vector<char*> entries = LiveEntries();
  const std::string_view doomed(name);
  size_t count = 0;
  for (char* const entry : entries) {
    if (!HasName(entry, doomed)) entries[count++] = entry;
  }
  entries.resize(count);
  Publish(entries);
}

void Add(char* entry) {
  std::vector<char*> entries = LiveEntries();
  entries.insert(entries.begin(), entry);
  Publish(entries);
}

char** FindSlot(std::string_view name) {
  for (char** slot = environ; slot && *slot; ++slot) {
    if (HasName(*slot, name)) return slot;
  }
  return nullptr;
}

}  // namespace

// Where libc's own call would do harm, we arrange the array first. The call
// then has nothing to move or free, and whatever wraps it still hears of the write.
int Write(const Lock&, Change change) {
  const bool exists = getenv(change.name) != nullptr;
  if (!change.value) {
    if (exists) Remove(change.name);
    return unsetenv(change.name) == 0 ? 0 : errno;
  }
  if (exists && kSetenvOverwritesSafely) {
    return setenv(change.name, change.value, 1) == 0 ? 0 : errno;
  }
  char* const entry = KeepForever(change);
  if (char** const slot = exists ? FindSlot(change.name) : nullptr) {
    __atomic_store_n(slot, entry, __ATOMIC_RELEASE);
  } else {
    Add(entry);
  }
  return putenv(entry) == 0 ? 0 : errno;
}

// A setenv for each name would search the array each time and could fail
// halfway. This allocates everything first, and then cannot fail.
int Apply(const Lock&, const std::vector<Change>& changes, Others others) {
  struct Planned {
    char* entry;
    bool found;
  };
  std::unordered_map<std::string_view, Planned> plan(changes.size());
  for (const Change& change : changes) {
    plan[change.name] = {change.value ? KeepForever(change) : nullptr, false};
  }

  std::vector<char*> survivors;
  for (char* const entry : LiveEntries()) {
    const auto match = plan.find(NameOf(entry));
    if (match == plan.end()) {
      if (others == Others::kKeep) survivors.push_back(entry);
      continue;
    }
    Planned& planned = match->second;
    if (planned.entry && !planned.found) survivors.push_back(planned.entry);
    planned.found = true;
  }

  std::vector<char*> entries;
  for (const Change& change : changes) {
    const Planned& planned = plan[change.name];
    if (planned.entry && !planned.found) entries.push_back(planned.entry);
  }
  entries.insert(entries.end(), survivors.begin(), survivors.end());
  Publish(entries);
  return 0;
}

bool IsSecureExecution() { return getauxval(AT_SECURE) != 0; }

}  // namespace libc_env
