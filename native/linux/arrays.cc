// Each sequence of names has an array of its own, so a slot never changes its name or turns null.
#include "arrays.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <unordered_map>
#include <utility>

namespace libc_env {
namespace {

constexpr size_t kRecordCost = 64;
constexpr size_t kPageSize = 4096;
size_t budget = 12 << 20;
// For sequences that come again, so that a burst of new names does not spoil every later cycle.
size_t reserve = 4 << 20;

// The slots of each array: more than the longest environment so far, because some readers count
// one array and then index the next.
size_t capacity = 0;

// By key. Null for a sequence whose array has grown into a longer one's.
auto& arrays = *new std::unordered_map<uint64_t, char**>;

struct {
  char** slots = nullptr;
  uint64_t key = 0;
  size_t count = 0;
} latest;

char** published = nullptr;

bool Spend(size_t& fund, size_t bytes) {
  if (bytes > fund) return false;
  fund -= bytes;
  return true;
}

bool CameLately(uint64_t key) {
  static uint64_t lately[1024];
  return std::exchange(lately[key % std::size(lately)], key) == key;
}

// Pages that hold only nulls are never touched, and take no memory.
size_t CostOf(const Sequence& next) {
  return std::min(capacity * sizeof(char*), next.size() * sizeof(char*) + kPageSize) + kRecordCost;
}

// Adding names one by one would otherwise take an array for each. A sequence that is passed in
// this way gets its own array when it comes again, so that a cycle settles after two rounds.
char** GrowLatest(const Sequence& next) {
  if (!latest.slots || latest.count >= next.size()) return nullptr;
  if (next.KeyOfFirst(latest.count) != latest.key) return nullptr;
  // The shorter sequence must be able to get another array.
  if (budget < CostOf(next)) return nullptr;
  arrays[next.key()] = latest.slots;
  arrays[latest.key] = nullptr;
  budget -= kRecordCost;
  return latest.slots;
}

// Null if it has none and the budget allows none.
char** ArrayFor(const Sequence& next) {
  const auto known = arrays.find(next.key());
  if (known == arrays.end()) {
    if (char** const grown = GrowLatest(next)) return grown;
  } else if (known->second && !known->second[next.size()]) {
    // The test of the closing null makes even a collision of keys harmless.
    return known->second;
  }
  const size_t cost = CostOf(next);
  if (!Spend(budget, cost) && !(CameLately(next.key()) && Spend(reserve, cost))) return nullptr;
  return arrays[next.key()] = AllocateSlots(capacity);
}

// Last to first, so that the old closing null goes only when all behind it is in place.
void Fill(char** slots, const std::vector<char*>& entries) {
  if (entries.empty() || memcmp(slots, entries.data(), entries.size() * sizeof(char*)) == 0) return;
  for (size_t i = entries.size(); i-- > 0;) {
    if (slots[i] != entries[i]) __atomic_store_n(slots + i, entries[i], __ATOMIC_RELEASE);
  }
}

}  // namespace

char** AllocateSlots(size_t count) {
  // The margin is for a reader that counted a longer environment than any write of ours has met.
  constexpr size_t kChunk = 1 << 20, kMargin = 1 << 20;
  static char** next = nullptr;
  static size_t left = 0;
  if (count > left) {
    const size_t size = std::max(count, kChunk);
    void* const chunk = mmap(nullptr, (size + kMargin) * sizeof(char*), PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (chunk == MAP_FAILED) throw std::bad_alloc();
    madvise(chunk, size * sizeof(char*), MADV_NOHUGEPAGE);
    next = static_cast<char**>(chunk);
    left = size;
  }
  left -= count;
  return (next += count) - count;
}

void Publish(Sequence& next, size_t live_count) {
  const size_t longest = std::max(next.size(), live_count);
  if (longest >= capacity) {
    capacity = longest + longest / 2 + 32;
    arrays.clear();
    latest.slots = nullptr;
  }
  char** slots = ArrayFor(next);
  if (slots) {
    Fill(slots, next.entries());
    latest = {slots, next.key(), next.size()};
  } else {
    slots = FillSharedArray(next, capacity);
  }
  __atomic_store_n(&environ, published = slots, __ATOMIC_RELEASE);
}

bool EnvironIsOurs() { return published && environ == published; }

}  // namespace libc_env
