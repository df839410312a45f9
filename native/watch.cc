#include "watch.h"

#include <algorithm>
#include <cstring>

namespace libc_env {

int64_t Watches::Start(std::string name, size_t capacity) {
  while (index_mask_ + 1 < capacity) index_mask_ = 2 * index_mask_ + 1;
  const size_t index = ++last_ticket_ & index_mask_;
  if (index >= watches_.size()) watches_.resize(index + 1);
  Watch& watch = watches_[index];
  Drop(watch);
  watch.ticket = last_ticket_;
  watch.name = std::move(name);
  return watch.ticket;
}

void Watches::Drop(Watch& watch) {
  // Volatile, or the compiler would skip writing to memory about to be freed.
  std::fill_n(static_cast<volatile char*>(watch.entry.data()), watch.entry.size(), '\0');
  // Assigning an empty string would keep the memory.
  std::string().swap(watch.entry);
  std::string().swap(watch.name);
  watch.ticket = 0;
  watch.polled = false;
  watch.layout = 0;
}

void Watches::DropAll() {
  for (Watch& watch : watches_) Drop(watch);
}

bool Watches::Update(const Lock& lock, Watch& watch) {
  if (IsUnchanged(lock, *layout_, watch)) return false;
  const bool was_present = !watch.entry.empty();
  watch.layout = 0;
  const char* const value = Get(lock, watch.name.c_str());
  if (value ? was_present && strcmp(value, &watch.entry[watch.name.size() + 1]) == 0
            : !was_present) {
    // Only what is read twice is worth finding a shortcut to.
    if (watch.polled) Locate(lock, *layout_, watch, value);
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
