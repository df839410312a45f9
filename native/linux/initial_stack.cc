// Finds the environment that the process was started with, which the kernel put on the stack, in
// order to read it and to wipe erased secrets from it.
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

// Returns field `number` of /proc/self/stat, numbered as in proc(5), or 0 if there is no such
// field.
uintptr_t StatField(const char* stat, int number) {
  // Field 2 is the command's name in parentheses, and may itself contain spaces and parentheses.
  const char* cursor = strrchr(stat, ')');
  for (int field = 2; cursor && field < number; ++field) cursor = strchr(cursor + 1, ' ');
  return cursor ? strtoull(cursor, nullptr, 10) : 0;
}

// On the stack, the strings come after the 16 random bytes that AT_RANDOM points to. A process can
// move the reported addresses elsewhere with prctl(PR_SET_MM), and then they must not be used.
bool IsPlausible(const InitialStack& stack) {
  return getauxval(AT_RANDOM) < stack.variables && stack.variables <= stack.end &&
         stack.end - stack.start < (16 << 20);
}

// Under gVisor, /proc/self/stat has no addresses, but /proc/self/environ does have the strings. So
// search for those bytes on the stack, where they end shortly before the path at AT_EXECFN.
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
    // These fields are startstack, arg_start, env_start and env_end.
    const InitialStack reported = {field(28), field(48), field(50), field(51), true};
    if (IsPlausible(reported)) return reported;
    if (const auto found = reported.end ? std::nullopt : FindByContent()) return *found;
  }
  // Without /proc, only the range that contains all of the strings is known, and not where the
  // arguments end and the environment begins.
  const uintptr_t strings = getauxval(AT_RANDOM) + 16;
  const InitialStack rough = {strings, strings, strings, getauxval(AT_EXECFN), false};
  return IsPlausible(rough) ? rough : InitialStack{};
}

constexpr std::string_view kTunables = "GLIBC_TUNABLES";

// Older versions of glibc, such as 2.36, parse GLIBC_TUNABLES in place on the stack, and overwrite
// the colon after each tunable that they recognize with a NUL. That splits the entry into pieces.
// glibc puts an intact copy into `environ`, and this function returns that copy, so that
// EntryLength can tell which pieces belong together. If the variable was changed before the addon
// loaded, the only remaining clue is that a piece starts with "glibc.".
// https://github.com/bminor/glibc/blob/04277e02d7f54d3582bebcf8386b317018cd5e1d/elf/dl-tunables.c
std::string LiveTunables(const Lock& lock) {
  const char* const value = Get(lock, kTunables.data());
  return std::string(kTunables) + '=' + (value ? value : "");
}

// Returns the length of the entry at the start of `rest`, without its terminating NUL. For
// GLIBC_TUNABLES, the length covers all of the pieces.
size_t EntryLength(const Lock& lock, std::string_view rest) {
  const auto end_of_piece = [&](size_t from) {
    return std::min(rest.find('\0', from), rest.size());
  };
  size_t length = end_of_piece(0);
  if (NameOf(rest.data()) != kTunables) return length;
  // This is initialized while the package loads, because the package calls InitialBlock then.
  static const std::string& tunables_at_load = *new std::string(LiveTunables(lock));
  std::string joined(rest.substr(0, tunables_at_load.size() + 1));
  std::replace(joined.begin(), joined.end(), '\0', ':');
  if (joined == tunables_at_load + ':') length = end_of_piece(tunables_at_load.size());
  while (length < rest.size() && rest.substr(length + 1, 6) == "glibc.") {
    length = end_of_piece(length + 1);
  }
  return length;
}

// The stack is located when the addon loads, because a privileged program may later call chroot and
// lose access to /proc.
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

// Walks the strings on the stack rather than `environ`, which no longer points to a string once its
// variable has been changed or removed.
void WipeInitialValues(const Lock& lock, const char* name) {
  char* const end = reinterpret_cast<char*>(stack.end);
  const size_t name_length = strlen(name);
  for (char* entry = reinterpret_cast<char*>(stack.variables); entry < end;) {
    const size_t length = EntryLength(lock, {entry, static_cast<size_t>(end - entry)});
    if (HasName(entry, name)) {
      // The stores are atomic because another thread may be reading the entry without the lock.
      for (size_t i = name_length + 1; i < length; ++i) {
        __atomic_store_n(entry + i, 0, __ATOMIC_RELAXED);
      }
    }
    entry += length + 1;
  }
}

}  // namespace libc_env
