// Manages one thread's watches, which are the addon's records of the variables that JavaScript has
// cached (watch.h). Calls getenv whenever the system-specific code cannot confirm that a watched
// variable is unchanged.
#include "watch.h"

#include <algorithm>
#include <cstring>

namespace libc_env {

int64_t Watches::Start(std::string name, size_t capacity) {
  // The table grows on demand, so that loading the addon stays cheap. A watch's index is its ticket
  // modulo the table's size, so after the table grows, Find misses some older watches. JavaScript
  // sees those tickets as expired, and starts new watches.
  const size_t wanted = std::min<size_t>(std::max<size_t>(capacity, 1024), last_ticket_ + 2);
  while (watches_.size() < wanted) {
    watches_.resize(2 * watches_.size());
    index_mask_ = watches_.size() - 1;
  }
  ++last_ticket_;
  Watch& watch = watches_[last_ticket_ & index_mask_];
  Drop(watch);
  watch.ticket = last_ticket_;
  watch.name = std::move(name);
  return watch.ticket;
}

void Watches::Drop(Watch& watch) {
  // The value may be a secret, so it is zeroed. Without volatile, the compiler could omit these
  // writes, because the memory is about to be freed.
  std::fill_n(static_cast<volatile char*>(watch.entry.data()), watch.entry.size(), '\0');
  std::fill_n(static_cast<volatile uintptr_t*>(watch.raw_entry.data()), watch.raw_entry.size(), 0);
  std::vector<uintptr_t>().swap(watch.raw_entry);
  // Swapping frees the strings' memory, which assigning an empty string would not.
  std::string().swap(watch.entry);
  std::string().swap(watch.name);
  watch.ticket = 0;
  watch.polled = false;
  watch.generation = kNoGeneration;
  watch.lock_free_generation = kNoGeneration;
}

void Watches::DropAll() {
  for (Watch& watch : watches_) Drop(watch);
}

bool Watches::Update(const Lock& lock, Watch& watch) {
  if (IsUnchanged(lock, *copy_, watch)) return false;
  const bool was_present = !watch.entry.empty();
  watch.generation = kNoGeneration;
  watch.lock_free_generation = kNoGeneration;
  const char* const value = Get(lock, watch.name.c_str());
  const char* const old_value = was_present ? &watch.entry[watch.name.size() + 1] : nullptr;
  if (IsSameValue(value, old_value)) {
    // Locating the entry takes time, which pays off only for a variable that is read repeatedly
    // without changing.
    if (watch.polled) Locate(lock, *copy_, watch, value);
    watch.polled = true;
    return false;
  }
  std::string entry = value ? watch.name + '=' + value : "";
  std::fill(watch.entry.begin(), watch.entry.end(), '\0');
  watch.entry.swap(entry);
  watch.polled = true;
  return true;
}

}  // namespace libc_env
