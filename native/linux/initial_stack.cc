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

MaybeBytes InitialBlock(const Lock&) {
  if (!stack.is_exact) return std::nullopt;
  return std::string(reinterpret_cast<const char*>(stack.variables), stack.end - stack.variables);
}

// Searches the strings themselves: `environ` may have dropped them long ago.
void WipeInitialValues(const Lock&, const char* name) {
  char* const end = reinterpret_cast<char*>(stack.end);
  const size_t name_length = strlen(name);
  for (char* entry = reinterpret_cast<char*>(stack.variables); entry < end;) {
    const size_t length = strnlen(entry, end - entry);
    if (length > name_length && HasName(entry, name)) {
      // Atomic, as a read without the lock may be looking.
      for (size_t i = name_length + 1; i < length; ++i)
        __atomic_store_n(entry + i, 0, __ATOMIC_RELAXED);
    }
    entry += length + 1;
  }
}

}  // namespace libc_env
