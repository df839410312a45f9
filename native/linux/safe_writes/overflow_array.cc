// The one array for every list of names that the budget no longer covers. It is filled from its
// end, in the order that arrays.cc describes.
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "../../environment.h"
#include "arrays.h"

namespace libc_env {
namespace {

char** end = nullptr;
size_t room = 0;
// The name hashes of the entries before `end`. The strings themselves may have been freed since.
auto& placed_names = *new std::wstring;

// A release store orders our writes, but getenv reads with plain loads, which arm64 may take out of
// order: it could see an entry's old slot reused and its new slot not yet filled. membarrier puts a
// fence into every running thread.
void FenceReaders() {
#if !defined(__x86_64__) && !defined(__i386__)
  constexpr int kPrivateExpedited = 1 << 3;
  constexpr int kRegisterPrivateExpedited = 1 << 4;
  static const bool available = syscall(SYS_membarrier, kRegisterPrivateExpedited, 0, 0) == 0;
  if (available) syscall(SYS_membarrier, kPrivateExpedited, 0, 0);
#endif
}

// Of duplicates the first counts, which reordering must not change.
EntryList WithoutDuplicates(const EntryList& all) {
  EntryList unique;
  std::unordered_set<std::string_view> seen(all.size());
  for (size_t i = 0; i < all.size(); ++i) {
    const std::string_view name = NameOf(all.entries()[i]);
    if (name.empty() || seen.insert(name).second) unique.Append(all.entries()[i], all.names()[i]);
  }
  return unique;
}

// Another library's unsetenv shifts the entries, and leaves nulls at the end.
void NoticeShift() {
  if (placed_names.empty() || end[-1] || environ != end - placed_names.size()) return;
  std::fill(placed_names.begin(), placed_names.end(), 0);
  for (size_t i = 0; environ[i]; ++i) placed_names[i] = HashName(NameOf(environ[i]));
}

// For each entry of `next`, how far from the end its name stands now, or 0.
std::vector<size_t> Distances(const std::wstring& next) {
  // Most writes change one place, so only what lies between the equal ends needs a table.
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

EntryList Arranged(const EntryList& next) {
  const size_t count = next.size();
  const std::vector<size_t> distances = Distances(next.names());
  // For each slot, the entry of `next` that goes there, or `count` while it has none.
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
