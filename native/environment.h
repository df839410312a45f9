// What each back end provides for reading and writing the environment.
//
// Names and values are bytes without NUL, and a name is neither empty nor holds '=': the caller has
// checked. A function that takes a Lock needs it held. Any function may throw std::bad_alloc, one
// that copies may throw TooLong, and a write that throws or fails has changed nothing.
#pragma once

#include <algorithm>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host.h"

namespace libc_env {

using MaybeBytes = std::optional<std::string>;

// What V8's strings can hold. Whatever is longer must be refused before anything is written.
constexpr size_t kLongestString = sizeof(void*) == 8 ? (1 << 29) - 24 : (1 << 28) - 16;
struct TooLong {};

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

std::vector<MaybeBytes> GetMany(const Lock&, const std::vector<Change>& names);

// Copies the value and a NUL if both fit. Returns the value's length either way.
std::optional<size_t> GetInto(const Lock&, const char* name, char* buffer, size_t size);

// Every entry, in order, each followed by a NUL, with values cut to `longest_value`. Malformed
// ones are left to the caller.
std::string Snapshot(const Lock&, size_t longest_value = kLongestString);

// These return 0 or an errno. Of a batch's changes to one name, the last counts.
int Write(const Lock&, Change change);
int Remove(const Lock&, const char* name, MaybeBytes* previous);
int Apply(const Lock&, const std::vector<Change>& changes, Others others);

// The same, for a write that should end in libc's own setenv, with this very flag.
int Setenv(const Lock&, Change change, bool overwrite);

// The entries that the process was started with, like a snapshot, if the system keeps them.
MaybeBytes InitialBlock(const Lock&);

// Zeroes the variable's values in the block that the process was started with.
void WipeInitialValues(const Lock&, const char* name);

// Makes the C runtime read TZ again. Returns whether ICU would find the same zone on its own.
bool ReloadTimeZone(const Lock&);

bool IsSecureExecution();

// Equal for two names exactly when the OS takes them for one.
std::string FoldName(const std::string& name);

// Where names ignore case, this one as the OS has it now. Otherwise, or if it is not set, nothing.
std::string StoredSpelling(const Lock&, const char* name);

// The part of an entry before '=', or nothing for a malformed entry.
inline std::string_view NameOf(const char* entry) {
  const char* const equals = strchr(entry, '=');
  return {entry, equals ? static_cast<size_t>(equals - entry) : 0};
}

// Calls `visit(name, value)` for each entry of a snapshot that is not malformed.
template <typename Visit>
void ForEachEntry(const std::string& block, Visit visit) {
  for (size_t at = 0; at < block.size(); at += strlen(&block[at]) + 1) {
    const std::string_view name = NameOf(&block[at]);
    if (!name.empty()) visit(name, std::string_view(&block[at + name.size() + 1]));
  }
}

// Most entries differ in their first two letters, and are not worth a call.
inline bool HasName(const char* entry, std::string_view name) {
  return entry[0] == name[0] && (name.size() < 2 || entry[1] == name[1]) &&
         strncmp(entry, name.data(), name.size()) == 0 && entry[name.size()] == '=';
}

// Null stands for absent.
inline bool IsSameValue(const char* one, const char* other) {
  return one && other ? strcmp(one, other) == 0 : one == other;
}

inline MaybeBytes Copy(const char* value) {
  if (!value) return std::nullopt;
  const size_t length = strlen(value);
  if (length > kLongestString) throw TooLong();
  return std::string(value, length);
}

inline void AppendEntry(std::string& block, const char* entry, size_t longest_value) {
  const size_t whole = strlen(entry);
  const size_t length =
      whole > longest_value ? std::min(whole, NameOf(entry).size() + 1 + longest_value) : whole;
  if (block.size() + length >= kLongestString) throw TooLong();
  block.append(entry, length);
  block.push_back('\0');
}

inline std::optional<size_t> CopyIfItFits(const char* value, char* buffer, size_t size) {
  if (!value) return std::nullopt;
  const size_t length = strlen(value);
  if (length < size) memcpy(buffer, value, length + 1);
  return length;
}

}  // namespace libc_env
