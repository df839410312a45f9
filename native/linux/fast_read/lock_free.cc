// Checks that a cached variable is unchanged without taking the environment lock. fast_read/watch.h
// describes the watch that records the variable, and environ_copy.cc explains the comparison.
//
// The check is made only if the `environ` array, and every string in it up to the variable's, was
// created by the addon or the kernel. That memory is never freed, so reading it is safe whatever
// other threads do. If anything differs, the caller takes the lock and checks again.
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

// The entry's bytes are compared as well as the pointers, because some libraries modify the string
// that getenv returns.
Comparison Bytes(const EnvironCopy& copy, const Watch& watch) {
  return {FirstWordOf(copy.entries[watch.position]), watch.raw_entry.data(),
          watch.raw_entry.size()};
}

// Whether no bulk write (batch) has begun since this thread last confirmed a watch under the lock.
// A bulk write must appear atomic, but halfway through it, one variable may have its new value
// while the watched variable still has its old value. Taking the lock waits for the write to
// finish.
bool IsOutsideBatch(const EnvironCopy& copy) {
  // The counter must be loaded after the slots. The portable loop loads them with acquire ordering,
  // and x86 gives the assembly's loads the same ordering, so only the compiler needs a fence.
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
