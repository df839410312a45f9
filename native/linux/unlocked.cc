// "Unchanged" without the lock. It is tried only where the array and every string that matters is
// ours or inherited, so nothing that it reads can be freed. Any difference falls back on the lock.
#include <unistd.h>

#include "kept.h"
#include "layout.h"
#include "same_words.h"

namespace libc_env {
namespace {

const Word* FirstWordOf(const char* entry) {
  return reinterpret_cast<const Word*>(reinterpret_cast<uintptr_t>(entry) & ~(sizeof(Word) - 1));
}

Stretch Slots(const Layout& layout, const Watch& watch) {
  return {reinterpret_cast<const Word*>(layout.array),
          reinterpret_cast<const Word*>(layout.entries.data()), watch.position + 1};
}

// Compared too, as some libraries write into what getenv gives them.
Stretch Bytes(const Layout& layout, const Watch& watch) {
  return {FirstWordOf(layout.entries[watch.position]), watch.words.data(), watch.words.size()};
}

// Halfway through a batch, slots can look as they once did without the batch being whole.
bool IsOutsideBatch(const Layout& layout) {
  // The slots were loaded with acquire order, which x86 gives the assembly's loads too.
  std::atomic_signal_fence(std::memory_order_acquire);
  return batches_begun.load(std::memory_order_relaxed) == layout.batches_seen;
}

#ifdef LIBC_ENV_AVX2
[[gnu::target("avx2")]] bool IsSameWide(const Layout& layout, const Watch& watch) {
  const __m256i all = WideDifferences(Slots(layout, watch)) | WideDifferences(Bytes(layout, watch));
  return _mm256_testz_si256(all, all) && IsOutsideBatch(layout);
}
#endif

}  // namespace

void AllowUnlockedReads(const Lock&, Layout& layout, Watch& watch) {
  layout.batches_seen = batches_begun.load();
  const char* const entry = layout.entries[watch.position];
  if (watch.lent_before > 0 || (entry && !IsPermanent(entry))) return;
  watch.words.clear();
  if (entry) watch.words.assign(FirstWordOf(entry), FirstWordOf(entry + watch.entry.size()) + 1);
  watch.unlocked_layout = layout.number;
}

bool IsSurelyUnchanged(const Layout& layout, const Watch& watch) {
  if (watch.unlocked_layout != layout.number ||
      __atomic_load_n(&environ, __ATOMIC_ACQUIRE) != layout.array) {
    return false;
  }
#ifdef LIBC_ENV_AVX2
  if (has_avx2) return IsSameWide(layout, watch);
#endif
  return (Differences(Slots(layout, watch)) | Differences(Bytes(layout, watch))) == 0 &&
         IsOutsideBatch(layout);
}

}  // namespace libc_env
