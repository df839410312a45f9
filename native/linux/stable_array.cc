#include "stable_array.h"

#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <unordered_map>

#include "../environment.h"

namespace libc_env {
namespace {

// The entries lie against `end`, which is always null.
char** begin = nullptr;
char** end = nullptr;

// An outgrown array stays as it is for the readers still in it. Each array
// points to the one before, so that leak checkers can reach them all.
void Reserve(size_t count) {
  if (begin && count <= static_cast<size_t>(end - begin)) return;
  const size_t capacity = std::max<size_t>(64, 2 * count);
  char** const block = new char*[capacity + 2]();
  block[0] = begin ? reinterpret_cast<char*>(begin - 1) : nullptr;
  begin = block + 1;
  end = begin + capacity;
}

// A release store orders our writes, but getenv reads with plain loads, which
// arm64 may take out of order: it could see an entry's old slot overwritten and
// its new slot not yet filled. membarrier puts a fence into every running thread.
void FenceReaders() {
#if !defined(__x86_64__) && !defined(__i386__)
  constexpr int kPrivateExpedited = 1 << 3;
  constexpr int kRegisterPrivateExpedited = 1 << 4;
  static const bool available = syscall(SYS_membarrier, kRegisterPrivateExpedited, 0, 0) == 0;
  if (available) syscall(SYS_membarrier, kPrivateExpedited, 0, 0);
#endif
}

// Back to front, so an entry stands in its new slot before it leaves the old one.
char** Fill(char** first, const std::vector<char*>& entries) {
  for (size_t i = entries.size(); i-- > 0;) {
    if (first[i] == entries[i]) continue;
    if (first[i]) FenceReaders();
    __atomic_store_n(first + i, entries[i], __ATOMIC_RELEASE);
  }
  return first;
}

// musl's getenv loads a slot again after it has matched the name, and returns a
// neighbour's value if one has moved in meanwhile. So each sequence of names
// gets an array of its own, in which nothing moves, while the budget lasts.
char** DedicatedArray([[maybe_unused]] const std::vector<char*>& entries) {
#ifdef __GLIBC__
  return nullptr;
#else
  static auto& arrays = *new std::unordered_map<uint64_t, char**>;
  static size_t budget = 2 << 20;
  uint64_t names = 0;
  for (const char* const entry : entries) {
    names =
        (names ^ names >> 29) * 0x9E3779B97F4A7C15 + std::hash<std::string_view>()(NameOf(entry));
  }
  // The low half holds the length, so that not even a collision can overrun an array.
  const uint64_t key = (names ^ names >> 32) << 32 | entries.size();
  if (const auto known = arrays.find(key); known != arrays.end()) return known->second;

  const size_t cost = (entries.size() + 1) * sizeof(char*) + 64;
  if (cost > budget) return nullptr;
  budget -= cost;
  return arrays[key] = new char*[entries.size() + 1]();
#endif
}

}  // namespace

void Publish(const std::vector<char*>& entries) {
  char** first = DedicatedArray(entries);
  if (!first) {
    Reserve(entries.size());
    first = end - entries.size();
  }
  __atomic_store_n(&environ, Fill(first, entries), __ATOMIC_RELEASE);
}

bool IsInStableArray(char** slot) {
  return begin && std::less_equal<>()(begin, slot) && std::less_equal<>()(slot, end);
}

}  // namespace libc_env
