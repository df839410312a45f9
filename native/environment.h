// The functions for reading and writing the environment that each back end implements. A back end
// is the code for one family of systems: linux/, bsd/ or windows/, of which the first two share
// posix/.
//
// Names and values are bytes without NUL, and a name is not empty and has no '='. The caller must
// have checked this. An entry is one "name=value" string. A `const Lock&` parameter shows that the
// caller holds the environment lock (host.h). Any function may throw std::bad_alloc, and a function
// that copies values may throw TooLong. A write that throws or fails has changed nothing.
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

// The maximum length of a V8 string. Copying anything longer throws TooLong. A write that returns
// the previous value must copy that value first, so that it fails before it has changed anything.
constexpr size_t kLongestString = sizeof(void*) == 8 ? (1 << 29) - 24 : (1 << 28) - 16;
struct TooLong {};

// A write to one variable. A null `value` removes the variable.
struct Change {
  const char* name;
  const char* value;
};

// What a bulk write does with the variables that are not among its changes.
enum class Others { kKeep, kRemove };

// Like getenv and secure_getenv, these return the value, or null if the variable is unset. The
// pointer is valid only until the next call into the back end, or until the lock is released.
const char* Get(const Lock&, const char* name);
const char* SecureGet(const Lock&, const char* name);

// Returns the current value of each variable in `names`, whose `value` fields are ignored.
std::vector<MaybeBytes> GetMany(const Lock&, const std::vector<Change>& names);

// Copies the value and a NUL into `buffer` if both fit. Returns the value's length whether or not
// it was copied, or nullopt if the variable is unset.
std::optional<size_t> GetInto(const Lock&, const char* name, char* buffer, size_t size);

// Returns all entries in order, each followed by a NUL, with values truncated to `longest_value`
// bytes. The result may include malformed entries, such as one without '=', which the caller must
// skip.
std::string Snapshot(const Lock&, size_t longest_value = kLongestString);

// These return 0 or an errno. Remove also stores the old value in `previous`, unless that is null.
// Apply is the bulk write; if it has several changes to one variable, the last change wins.
int Write(const Lock&, Change change);
int Remove(const Lock&, const char* name, MaybeBytes* previous);
int Apply(const Lock&, const std::vector<Change>& changes, Others others);

// Like Write, but calls libc's own setenv with this `overwrite` flag, where that is safe. Unless
// `overwrite` is true, a variable that is already set keeps its value.
int Setenv(const Lock&, Change change, bool overwrite);

// Returns the entries that the process was started with, in the format of Snapshot, or nullopt if
// the system does not keep them.
MaybeBytes InitialBlock(const Lock&);

// Overwrites the variable's value with zeros in the entries that the process was started with,
// including any duplicates. Does nothing except on Linux.
void WipeInitialValues(const Lock&, const char* name);

// Makes the C runtime read TZ again. Returns whether ICU, the library behind Date and Intl, would
// arrive at the same time zone if it were told to detect the zone again.
bool ReloadTimeZone(const Lock&);

// Whether the process has privileges that its caller lacks, as a set-user-ID program does.
bool IsSecureExecution();

// Returns a key that is equal for two names exactly when the OS treats them as the same variable.
// That is the name in upper case on Windows, and the name itself elsewhere.
std::string FoldName(const std::string& name);

// On Windows, where names ignore case, returns the name in the upper and lower case in which the OS
// stores it. Returns an empty string on other systems, or if the variable is unset.
std::string StoredSpelling(const Lock&, const char* name);

// Returns the part of an entry before the first '=', which is empty if the entry is malformed.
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

// Whether `entry` starts with `name` and '='. The first two bytes are compared inline, because they
// rule out most entries without a call of strncmp.
inline bool HasName(const char* entry, std::string_view name) {
  return entry[0] == name[0] && (name.size() < 2 || entry[1] == name[1]) &&
         strncmp(entry, name.data(), name.size()) == 0 && entry[name.size()] == '=';
}

// Compares two values, where null means that the variable is unset.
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
