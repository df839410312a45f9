// Chooses and fills the array that `environ` points at after a write.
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

// Why a thread that reads the environment without any lock survives our writes.
//
// Such a reader (getenv, a loop over `environ`, posix_spawn) loads `environ`, then a slot, then the
// bytes of a string, and may stall for any time between two loads. libc's own writes can hurt it in
// two ways: setenv frees the array that it is walking, and unsetenv shifts an entry past it. We
// keep to five rules instead.
//
// 1. Nothing is freed, neither an array nor a string (string_pool.h). Whatever pointer a reader has
//    loaded stays good.
//
// 2. Nothing moves. Each list of names, in its order, has an array of its own. A write fills the
//    array for its result, and only then points `environ` at it. A slot may get a new value for its
//    name, but it never changes its name or turns null. So a reader may load a slot twice, as
//    musl's getenv does, and one that is still in an earlier array finds every name that stayed.
//
// 3. New names go last. A list that has not been seen before may therefore grow the array of its
//    predecessor in place. The new slots are filled from last to first, so that the old closing
//    null goes only when all behind it is ready.
//
// 4. Every array has more slots than the longest environment so far, and the spare ones are null.
//    That is for readers that count one array and then index the next, as libuv does.
//
// 5. A string is whole before its pointer is stored, and each pointer is stored by one release
//    store.
//
// A single write still ends in libc's own function, so that whatever wraps that function hears of
// it. By then the array is as the write wants it, and libc finds nothing to move or free. We do not
// leave the work to glibc 2.41 either, as its unsetenv is safe only for getenv.
//
// Rules 1 and 2 together would take unbounded memory, so the arrays have a budget. Once it is
// spent, every further list of names shares one overflow array (overflow_array.cc), and rules 2 and
// 3 give way to a weaker one. A name keeps its slot, a new name goes in front, and the first entry
// moves into the slot of one that is deleted. No slot turns null, and entries move only towards the
// end, where getenv has yet to look, so a reader that loads each slot once still finds every name
// that stays. But in bounded memory some slot has to change its name. A reader that loads a slot
// twice can then get another variable's value: if it reads the very name that is being deleted, or
// if it stalls between its two loads while its entry is moved and another is added.

// The bytes that are left for arrays. The reserve is for lists of names that come again, so that a
// burst of new names does not spoil every later cycle.
size_t budget = 12 << 20;
size_t reserve = 4 << 20;
// What an item of `arrays` takes.
constexpr size_t kRecordCost = 64;

// The slots of each array (rule 4).
size_t capacity = 0;

// By EntryList::key. Null for a list whose array has grown into that of a longer one (rule 3).
auto& arrays = *new std::unordered_map<uint64_t, char**>;

// The array that a list of its own was last published in.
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

// All slots count, touched or not: `ulimit -d` and strict overcommit go by what is mapped.
size_t ArrayCost() { return capacity * sizeof(char*) + kRecordCost; }

// Rule 3. Without it, adding names one by one would take an array for each. The shorter list gets
// an array of its own when it comes again, so a cycle settles after two rounds.
char** GrowLatest(const EntryList& next) {
  if (!latest.slots || latest.count >= next.size()) return nullptr;
  if (next.KeyOfFirst(latest.count) != latest.key) return nullptr;
  // The shorter list must be able to get another array.
  if (budget < ArrayCost()) return nullptr;
  arrays[next.key()] = latest.slots;
  arrays[latest.key] = nullptr;
  budget -= kRecordCost;
  return latest.slots;
}

// Null if it has none and the budget allows none.
char** ArrayFor(const EntryList& next) {
  const auto known = arrays.find(next.key());
  if (known == arrays.end()) {
    if (char** const grown = GrowLatest(next)) return grown;
  } else if (known->second && !known->second[next.size()]) {
    // The test of the closing null makes even a collision of keys harmless.
    return known->second;
  }
  const size_t cost = ArrayCost();
  const bool is_paid = Spend(budget, cost) || (CameLately(next.key()) && Spend(reserve, cost));
  if (!is_paid) return nullptr;
  char** const slots = AllocateSlots(capacity);
  arrays[next.key()] = slots;
  return slots;
}

// Last to first (rule 3), by release stores (rule 5).
void Fill(char** slots, const std::vector<char*>& entries) {
  if (entries.empty() || memcmp(slots, entries.data(), entries.size() * sizeof(char*)) == 0) return;
  for (size_t i = entries.size(); i-- > 0;) {
    if (slots[i] != entries[i]) __atomic_store_n(slots + i, entries[i], __ATOMIC_RELEASE);
  }
}

}  // namespace

char** AllocateSlots(size_t count) {
  // The margin is for a reader that counted a longer environment than any write of ours has met.
  // It is read-only, so no limit on data counts it.
  constexpr size_t kMargin = 1 << 20;
  constexpr size_t kChunk = 1 << 20;
  static char** next = nullptr;
  static size_t left = 0;
  if (count > left) {
    const size_t size = std::max(count, kChunk);
    void* const chunk = mmap(nullptr, (size + kMargin) * sizeof(char*), PROT_READ,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (chunk == MAP_FAILED) throw std::bad_alloc();
    if (mprotect(chunk, size * sizeof(char*), PROT_READ | PROT_WRITE) != 0) {
      munmap(chunk, (size + kMargin) * sizeof(char*));
      throw std::bad_alloc();
    }
    madvise(chunk, size * sizeof(char*), MADV_NOHUGEPAGE);
    next = static_cast<char**>(chunk);
    left = size;
  }
  char** const slots = next;
  next += count;
  left -= count;
  return slots;
}

void Publish(EntryList& next, size_t live_count) {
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
    slots = FillOverflowArray(next, capacity);
  }
  published = slots;
  __atomic_store_n(&environ, slots, __ATOMIC_RELEASE);
}

bool EnvironIsOurs() { return published && environ == published; }

}  // namespace libc_env
