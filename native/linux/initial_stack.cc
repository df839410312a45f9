// Finds the environment that the process was started with, to read it and to wipe secrets from it.
#include "initial_stack.h"

#include <sys/auxv.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "../environment.h"

namespace libc_env {
namespace {

MaybeBytes ReadFile(const char* path) {
  FILE* const file = fopen(path, "re");
  if (!file) return std::nullopt;
  std::string bytes;
  char buffer[4096];
  while (const size_t size = fread(buffer, 1, sizeof buffer, file)) bytes.append(buffer, size);
  fclose(file);
  return bytes;
}

// Field `number` of /proc/self/stat, as proc(5) counts them, or 0.
uintptr_t StatField(const char* stat, int number) {
  // Field 2 is the command's name in brackets, and may hold anything.
  const char* cursor = strrchr(stat, ')');
  for (int field = 2; cursor && field < number; ++field) cursor = strchr(cursor + 1, ' ');
  return cursor ? strtoull(cursor, nullptr, 10) : 0;
}

// prctl(PR_SET_MM) can move the strings off the stack, where they follow AT_RANDOM's bytes.
bool IsPlausible(const InitialStack& stack) {
  return stack.start && getauxval(AT_RANDOM) < stack.variables && stack.variables <= stack.end &&
         stack.end - stack.start < (16 << 20);
}

// gVisor reports no addresses, but does show the strings. They end a little below AT_EXECFN's.
std::optional<InitialStack> FindByContent() {
  const MaybeBytes block = ReadFile("/proc/self/environ");
  const uintptr_t top = getauxval(AT_EXECFN);
  if (!block || !top) return std::nullopt;
  for (uintptr_t end = top; end > top - 256; --end) {
    const uintptr_t start = end - block->size();
    if (memcmp(reinterpret_cast<const void*>(start), block->data(), block->size()) == 0) {
      return InitialStack{start, start, start, end, true};
    }
  }
  return std::nullopt;
}

InitialStack Find() {
  if (const MaybeBytes stat = ReadFile("/proc/self/stat")) {
    const auto field = [&](int number) { return StatField(stat->c_str(), number); };
    const InitialStack reported = {field(28), field(48), field(50), field(51), true};
    if (IsPlausible(reported)) return reported;
    if (const auto found = reported.end ? std::nullopt : FindByContent()) return *found;
  }
  // Without /proc, the argument strings cannot be told from the environment's.
  const uintptr_t strings = getauxval(AT_RANDOM) + 16;
  const InitialStack rough = {strings, strings, strings, getauxval(AT_EXECFN), false};
  return IsPlausible(rough) ? rough : InitialStack{};
}

constexpr std::string_view kTunables = "GLIBC_TUNABLES";

// Older glibcs, such as 2.36, parse GLIBC_TUNABLES where it stands, and leave a NUL for the colon
// after each tunable that they know. `environ` gets a whole copy. If that has been changed before
// we load, only the prefix of a tunable's name shows where the entry goes on.
std::string LiveTunables(const Lock& lock) {
  const char* const value = Get(lock, kTunables.data());
  return std::string(kTunables) + '=' + (value ? value : "");
}

// Of the entry that `rest` starts with, without the NUL that ends it.
size_t EntryLength(const Lock& lock, std::string_view rest) {
  const auto end_of_piece = [&](size_t from) {
    return std::min(rest.find('\0', from), rest.size());
  };
  size_t length = end_of_piece(0);
  if (NameOf(rest.data()) != kTunables) return length;
  // The package asks for the initial block as it loads.
  static const std::string& tunables_at_load = *new std::string(LiveTunables(lock));
  std::string joined(rest.substr(0, tunables_at_load.size() + 1));
  std::replace(joined.begin(), joined.end(), '\0', ':');
  if (joined == tunables_at_load + ':') length = end_of_piece(tunables_at_load.size());
  while (length < rest.size() && rest.substr(length + 1, 6) == "glibc.") {
    length = end_of_piece(length + 1);
  }
  return length;
}

// Found at load, since a privileged tool may chroot away from /proc later.
const InitialStack& stack = TheInitialStack();

}  // namespace

const InitialStack& TheInitialStack() {
  static const InitialStack found = Find();
  return found;
}

bool IsOnInitialStack(const void* address) {
  return reinterpret_cast<uintptr_t>(address) - stack.start < stack.end - stack.start;
}

bool IsSecureExecution() { return getauxval(AT_SECURE) != 0; }

MaybeBytes InitialBlock(const Lock& lock) {
  if (!stack.is_exact) return std::nullopt;
  std::string block(reinterpret_cast<const char*>(stack.variables), stack.end - stack.variables);
  for (size_t at = 0; at < block.size();) {
    const size_t length = EntryLength(lock, std::string_view(block).substr(at));
    std::replace(&block[at], &block[at + length], '\0', ':');
    at += length + 1;
  }
  return block;
}

// Searches the strings themselves: `environ` may have dropped them long ago.
void WipeInitialValues(const Lock& lock, const char* name) {
  char* const end = reinterpret_cast<char*>(stack.end);
  const size_t name_length = strlen(name);
  for (char* entry = reinterpret_cast<char*>(stack.variables); entry < end;) {
    const size_t length = EntryLength(lock, {entry, static_cast<size_t>(end - entry)});
    if (length > name_length && HasName(entry, name)) {
      // Atomic, as a read without the lock may be looking.
      for (size_t i = name_length + 1; i < length; ++i) {
        __atomic_store_n(entry + i, 0, __ATOMIC_RELAXED);
      }
    }
    entry += length + 1;
  }
}

}  // namespace libc_env
