#include "inherited.h"

#include <sys/auxv.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "../environment.h"
#include "../process.h"

namespace libc_env {
namespace {

// The stack holds, upwards: the pointer arrays, AT_RANDOM's 16 bytes, the
// argument strings, the environment strings and AT_EXECFN's string.
struct Bounds {
  uintptr_t arrays;
  uintptr_t arguments;
  uintptr_t strings;
  uintptr_t end;
  bool is_exact;
};

// Field `number` of /proc/self/stat, as proc(5) counts them, or 0.
uintptr_t StatField(const char* stat, int number) {
  // Field 2 is the command's name in brackets, and may hold anything.
  const char* cursor = strrchr(stat, ')');
  for (int field = 2; cursor && field < number; ++field) cursor = strchr(cursor + 1, ' ');
  return cursor ? strtoull(cursor, nullptr, 10) : 0;
}

Bounds FindBounds() {
  char stat[2048] = {};
  if (FILE* const file = fopen("/proc/self/stat", "re")) {
    stat[fread(stat, 1, sizeof stat - 1, file)] = '\0';
    fclose(file);
  }
  const Bounds exact = {StatField(stat, 28), StatField(stat, 48), StatField(stat, 50),
                        StatField(stat, 51), true};
  // prctl(PR_SET_MM) can move the strings off the stack; then trust none of it.
  const uintptr_t random = getauxval(AT_RANDOM);
  const auto spans_stack = [random](const Bounds& bounds) {
    return bounds.arrays && random < bounds.strings && bounds.strings <= bounds.end &&
           bounds.end - bounds.arrays < (16 << 20);
  };
  if (spans_stack(exact)) return exact;

  // Without /proc, the argument strings cannot be told from the environment's.
  const Bounds rough = {random + 16, random + 16, random + 16, getauxval(AT_EXECFN), false};
  return spans_stack(rough) ? rough : Bounds{};
}

// Found at load, since a privileged tool may chroot away from /proc later.
const Bounds bounds = FindBounds();

Launch FindLaunch() {
  const auto* const path = reinterpret_cast<const char*>(getauxval(AT_EXECFN));
  if (!bounds.is_exact || !path) return {};
  if (bounds.arguments < bounds.arrays || bounds.arguments > bounds.strings) return {path, ""};
  std::string arguments(reinterpret_cast<const char*>(bounds.arguments),
                        bounds.strings - bounds.arguments);
  // The stack starts with argc. process.title overwrites the strings, and pads them with NULs.
  const auto count = *reinterpret_cast<const intptr_t*>(bounds.arrays);
  if (std::count(arguments.begin(), arguments.end(), '\0') != count) arguments.clear();
  return {path, arguments};
}

const Launch& launch = *new Launch(FindLaunch());

}  // namespace

const Launch& HowLaunched() { return launch; }

bool IsInherited(const void* address) {
  return reinterpret_cast<uintptr_t>(address) - bounds.arrays < bounds.end - bounds.arrays;
}

bool IsSecureExecution() { return getauxval(AT_SECURE) != 0; }

MaybeBytes StartingBlock(const Lock&) {
  if (!bounds.is_exact) return std::nullopt;
  return std::string(reinterpret_cast<const char*>(bounds.strings), bounds.end - bounds.strings);
}

// Searches the strings themselves: `environ` may have dropped them long ago.
void WipeInherited(const Lock&, const char* name) {
  char* const end = reinterpret_cast<char*>(bounds.end);
  const size_t name_length = strlen(name);
  for (char* entry = reinterpret_cast<char*>(bounds.strings); entry < end;) {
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
