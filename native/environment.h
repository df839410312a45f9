// The platform contract. Names and values are bytes without NUL, and a name is
// neither empty nor holds '=': the caller has checked. A function that takes a
// Lock needs it held. Any function may throw std::bad_alloc, and a write that
// throws or fails has changed nothing.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host.h"

namespace libc_env {

// A null value removes the variable.
struct Change {
  const char* name;
  const char* value;
};

// What a batch does with the variables that it does not name.
enum class Others { kKeep, kRemove };

// The value or null. The pointer is good until the next call or the unlock.
const char* Get(const Lock&, const char* name);
const char* SecureGet(const Lock&, const char* name);

// Copies the value and a NUL if both fit. Returns the value's length either way.
std::optional<size_t> GetInto(const Lock&, const char* name, char* buffer, size_t size);

// Every entry, in order, each followed by a NUL. Malformed ones are left to the caller.
std::string Snapshot(const Lock&);

// Both return 0 or an errno. A batch names each variable once.
int Write(const Lock&, Change change);
int Apply(const Lock&, const std::vector<Change>& changes, Others others);

// Zeroes the variable's values in the block that the process was started with.
void WipeInherited(const Lock&, const char* name);

// Makes the C runtime read TZ again.
void ReloadTimeZone(const Lock&);

bool IsSecureExecution();

// Equal for two names exactly when the OS takes them for one.
std::string FoldName(const std::string& name);

// The part of an entry before '=', or nothing for a malformed entry.
inline std::string_view NameOf(const char* entry) {
  const char* const equals = strchr(entry, '=');
  return {entry, equals ? static_cast<size_t>(equals - entry) : 0};
}

inline bool HasName(const char* entry, std::string_view name) {
  for (const char letter : name) {
    if (*entry++ != letter) return false;
  }
  return *entry == '=';
}

inline std::optional<size_t> CopyIfItFits(const char* value, char* buffer, size_t size) {
  if (!value) return std::nullopt;
  const size_t length = strlen(value);
  if (length < size) memcpy(buffer, value, length + 1);
  return length;
}

}  // namespace libc_env
