// The overflow array, which `environ` points into when the memory budget does not allow a separate
// array for a list of names. The array's end is fixed, and the entries grow towards the front.
// arrays.cc explains how entries move and what concurrent readers can rely on.
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "../../environment.h"
#include "arrays.h"

namespace libc_env {
namespace {

// The terminating null. There are `room` slots before it for entries, and `room` nulls from it on.
char** end = nullptr;
size_t room = 0;
// The name hashes of the entries that were last stored before `end`. They are remembered because
// another library may since have freed an entry that it owns.
auto& placed_names = *new std::wstring;

// A release store orders the writer's stores, but getenv reads with plain loads, which arm64 may
// reorder. A reader could then miss a moved entry, by seeing its old slot already reused and its
// new slot not yet filled. membarrier(2) prevents that by running a memory barrier in every running
// thread of the process. x86 does not reorder loads.
void FenceReaders() {
#if !defined(__x86_64__) && !defined(__i386__)
  constexpr int kPrivateExpedited = 1 << 3;
  constexpr int kRegisterPrivateExpedited = 1 << 4;
  static const bool available = syscall(SYS_membarrier, kRegisterPrivateExpedited, 0, 0) == 0;
  if (available) syscall(SYS_membarrier, kPrivateExpedited, 0, 0);
#endif
}

// If a name appears twice, getenv returns the first entry. Reordering could put the other entry
// first, so later duplicates are dropped.
EntryList WithoutDuplicates(const EntryList& all) {
  EntryList unique;
  std::unordered_set<std::string_view> seen(all.size());
  for (size_t i = 0; i < all.size(); ++i) {
    const std::string_view name = NameOf(all.entries()[i]);
    if (name.empty() || seen.insert(name).second) unique.Append(all.entries()[i], all.names()[i]);
  }
  return unique;
}

// Brings `placed_names` up to date if another library has called unsetenv, which shifts the later
// entries towards the front and leaves nulls just before `end`.
void NoticeShift() {
  if (placed_names.empty() || end[-1] || environ != end - placed_names.size()) return;
  std::fill(placed_names.begin(), placed_names.end(), 0);
  for (size_t i = 0; environ[i]; ++i) placed_names[i] = HashName(NameOf(environ[i]));
}

// For each name in `next`, returns how many slots before `end` that name is now, or 0 if the name
// is not in the array.
std::vector<size_t> Distances(const std::wstring& next) {
  // Most writes change one place in the list. So skip the prefix and suffix that the two lists have
  // in common, and build a hash table only for the names in between.
  const size_t shorter = std::min(placed_names.size(), next.size());
  size_t head = 0;
  size_t tail = 0;
  while (head < shorter && placed_names[head] == next[head]) ++head;
  while (head + tail < shorter && placed_names.rbegin()[tail] == next.rbegin()[tail]) ++tail;
  std::unordered_map<NameHash, size_t> middle;
  for (size_t i = head; i + tail < placed_names.size(); ++i) {
    middle[placed_names[i]] = placed_names.size() - i;
  }

  std::vector<size_t> distances(next.size());
  for (size_t i = 0; i < next.size(); ++i) {
    if (i < head) {
      distances[i] = placed_names.size() - i;
    } else if (i + tail >= next.size()) {
      distances[i] = next.size() - i;
    } else if (const auto found = middle.find(next[i]); found != middle.end()) {
      distances[i] = found->second;
      middle.erase(found);
    }
  }
  return distances;
}

// Reorders `next` so that each variable stays in its slot if that slot is still in use. The other
// variables fill the gaps.
EntryList Arranged(const EntryList& next) {
  const size_t count = next.size();
  const std::vector<size_t> distances = Distances(next.names());
  // For each slot, the index in `next` of the entry that goes there, or `count` if none is chosen
  // yet.
  std::vector<size_t> source(count, count);
  std::vector<size_t> unplaced;
  for (size_t i = 0; i < count; ++i) {
    if (distances[i] > 0 && distances[i] <= count) {
      source[count - distances[i]] = i;
    } else {
      unplaced.push_back(i);
    }
  }
  EntryList arranged;
  arranged.Reserve(count);
  auto spare = unplaced.begin();
  for (size_t from : source) {
    if (from == count) from = *spare++;
    arranged.Append(next.entries()[from], next.names()[from]);
  }
  return arranged;
}

}  // namespace

char** FillOverflowArray(EntryList& next, size_t padding) {
  if (next.may_have_duplicates) next = WithoutDuplicates(next);
  if (padding > room) {
    end = AllocateSlots(2 * padding) + padding;
    room = padding;
    placed_names.clear();
  }
  NoticeShift();
  next = Arranged(next);
  const bool grows = next.size() > placed_names.size();
  placed_names = next.names();

  if (grows) FenceReaders();
  char** const first = end - next.size();
  for (size_t i = next.size(); i-- > 0;) {
    char* const entry = next.entries()[i];
    if (first[i] != entry) __atomic_store_n(first + i, entry, __ATOMIC_RELEASE);
  }
  return first;
}

}  // namespace libc_env
