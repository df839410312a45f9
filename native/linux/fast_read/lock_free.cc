// Confirms a watch without taking the lock. This is tried only where the array, and every string up
// to the variable's, is ours or the kernel's, so nothing that it reads can be freed. Any difference
// sends the reader to the lock.
#include <unistd.h>

#include "../safe_writes/arrays.h"
#include "../safe_writes/string_pool.h"
#include "compare_memory.h"
#include "environ_copy.h"

namespace libc_env {
namespace {

const Word* FirstWordOf(const char* entry) {
  return reinterpret_cast<const Word*>(reinterpret_cast<uintptr_t>(entry) & ~(sizeof(Word) - 1));
}

Comparison Slots(const EnvironCopy& copy, const Watch& watch) {
  return {reinterpret_cast<const Word*>(copy.array),
          reinterpret_cast<const Word*>(copy.entries.data()), watch.position + 1};
}

// Compared too, as some libraries write into what getenv gives them.
Comparison Bytes(const EnvironCopy& copy, const Watch& watch) {
  return {FirstWordOf(copy.entries[watch.position]), watch.raw_entry.data(),
          watch.raw_entry.size()};
}

// A batch must seem one step. Halfway through one, this variable may still be as it was while
// another has changed, so any batch since the last look sends the reader to the lock.
bool IsOutsideBatch(const EnvironCopy& copy) {
  // The slots were loaded with acquire order, which x86 gives the assembly's loads too.
  std::atomic_signal_fence(std::memory_order_acquire);
  return batches_begun.load(std::memory_order_relaxed) == copy.batches_seen;
}

#ifdef LIBC_ENV_AVX2
[[gnu::target("avx2")]] bool IsSameWide(const EnvironCopy& copy, const Watch& watch) {
  const __m256i all = WideDifferences(Slots(copy, watch)) | WideDifferences(Bytes(copy, watch));
  return _mm256_testz_si256(all, all) && IsOutsideBatch(copy);
}
#endif

}  // namespace

void AllowLockFreeReads(const Lock&, EnvironCopy& copy, Watch& watch) {
  copy.batches_seen = batches_begun.load();
  const char* const entry = copy.entries[watch.position];
  if (watch.foreign_before > 0 || (entry && !IsPermanent(entry))) return;
  watch.raw_entry.clear();
  if (entry) {
    watch.raw_entry.assign(FirstWordOf(entry), FirstWordOf(entry + watch.entry.size()) + 1);
  }
  watch.lock_free_generation = copy.generation;
}

bool IsUnchangedLockFree(const EnvironCopy& copy, const Watch& watch) {
  if (watch.lock_free_generation != copy.generation ||
      __atomic_load_n(&environ, __ATOMIC_ACQUIRE) != copy.array) {
    return false;
  }
#ifdef LIBC_ENV_AVX2
  if (has_avx2) return IsSameWide(copy, watch);
#endif
  return (Differences(Slots(copy, watch)) | Differences(Bytes(copy, watch))) == 0 &&
         IsOutsideBatch(copy);
}

}  // namespace libc_env
