// Stores the "name=value" strings (entries) that the addon puts into the environment. They are
// allocated from dedicated arenas, so an entry's address is enough to tell whether it is in the
// pool.
#include "string_pool.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>

#include "../initial_stack.h"

namespace libc_env {
namespace {

constexpr size_t kArenaSize = 16 << 10;

// These containers are never destroyed, because another thread may still be writing while the
// process exits.
auto& arena_starts_by_end = *new std::map<const char*, const char*>;
// A hash set of all pooled entries. It uses open addressing, because a node for each entry would
// take more memory than the entry itself.
auto& table = *new std::vector<char*>;
size_t string_count = 0;

char* NewArena(size_t size) {
  std::unique_ptr<char[]> arena(new char[size]());
  arena_starts_by_end.emplace(arena.get() + size, arena.get());
  return arena.release();
}

char* Allocate(size_t size) {
  static char* next = nullptr;
  static size_t left = 0;
  size = (size + sizeof(uintptr_t) - 1) & ~(sizeof(uintptr_t) - 1);
  if (size > kArenaSize / 16) return NewArena(size);
  if (size > left) {
    next = NewArena(kArenaSize);
    left = kArenaSize;
  }
  left -= size;
  return next + left;
}

// Returns the slot of the hash table that has this entry, or else the empty slot where it belongs.
char*& SlotFor(std::vector<char*>& slots, std::string_view name, NameHash hash,
               std::string_view value) {
  for (size_t i = Hash(value, hash);; ++i) {
    char*& entry = slots[i & (slots.size() - 1)];
    if (!entry || (HasName(entry, name) && strcmp(entry + name.size() + 1, value.data()) == 0)) {
      return entry;
    }
  }
}

void GrowTable() {
  std::vector<char*> larger(std::max<size_t>(256, 2 * table.size()));
  for (char* const entry : table) {
    // Some libraries modify the string that getenv returns, so an entry may have lost its '='. Such
    // an entry is left out of the new table.
    const std::string_view name = entry ? NameOf(entry) : "";
    if (!name.empty()) SlotFor(larger, name, HashName(name), entry + name.size() + 1) = entry;
  }
  table.swap(larger);
}

}  // namespace

char* InternEntry(std::string_view name, NameHash hash, std::string_view value) {
  if (4 * string_count >= 3 * table.size()) GrowTable();
  char*& entry = SlotFor(table, name, hash, value);
  if (!entry) {
    entry = Allocate(name.size() + value.size() + 2);
    char* const equals = stpcpy(entry, name.data());
    *equals = '=';
    strcpy(equals + 1, value.data());
    ++string_count;
  }
  return entry;
}

bool IsPermanent(const char* entry) {
  if (IsOnInitialStack(entry)) return true;
  const auto arena = arena_starts_by_end.upper_bound(entry);
  return arena != arena_starts_by_end.end() && std::less_equal<>()(arena->second, entry);
}

}  // namespace libc_env
