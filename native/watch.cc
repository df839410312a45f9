#include "watch.h"

#include <algorithm>
#include <cstring>

#ifdef __linux__
#include <unistd.h>

#include "linux/inherited.h"
#include "linux/stable_array.h"
#endif

namespace libc_env {

int64_t Watches::Start(std::string name) {
  const size_t index = ++last_ticket_ % kCapacity;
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
  if (IsUnchanged(watch)) return false;
  const bool was_present = !watch.entry.empty();
  watch.layout = 0;
  const char* const value = Get(lock, watch.name.c_str());
  if (value ? was_present && strcmp(value, &watch.entry[watch.name.size() + 1]) == 0
            : !was_present) {
    // Only what is read twice is worth finding a shortcut to.
    if (watch.polled) Locate(watch, value);
    watch.polled = true;
    return false;
  }
  std::string entry = value ? watch.name + '=' + value : "";
  std::fill(watch.entry.begin(), watch.entry.end(), '\0');
  watch.entry.swap(entry);
  watch.polled = true;
  return true;
}

#ifdef __linux__

namespace {

// Stops at the first difference, so it never reads past the live array's end.
bool StartsWith(char* const* live, char* const* known, size_t count) {
#pragma GCC unroll 8
  for (size_t i = 0; i < count; ++i) {
    if (live[i] != known[i]) return false;
  }
  return true;
}

}  // namespace

// Whether getenv would walk the same pointers up to the remembered one, stop at
// none of them, and find the same bytes. Any could have been replaced or set to null.
bool Watches::IsUnchanged(const Watch& watch) const {
  if (watch.layout == 0 || watch.layout != layout_ || environ != array_) return false;
  const size_t count = watch.position + 1;
  // memcmp reads ahead, which is harmless only in memory that cannot shrink.
  const bool same = array_is_permanent_
                        ? memcmp(array_, entries_.data(), count * sizeof(char*)) == 0
                        : StartsWith(array_, entries_.data(), count);
  if (!same) return false;
  for (const size_t position : editable_) {
    if (position >= watch.position) break;
    if (HasName(entries_[position], watch.name)) return false;
  }
  return watch.entry.empty() || strcmp(entries_[watch.position], watch.entry.c_str()) == 0;
}

void Watches::Locate(Watch& watch, const char* value) {
  if (!environ) return;
  size_t count = 1;
  while (environ[count - 1]) ++count;
  if (environ != array_ ||
      !std::equal(environ, environ + count, entries_.begin(), entries_.end())) {
    ++layout_;
    array_ = nullptr;  // until the copy is whole
    entries_.assign(environ, environ + count);
    editable_.clear();
    for (size_t i = 0; i + 1 < count; ++i) {
      if (!IsInherited(entries_[i])) editable_.push_back(i);
    }
    array_is_permanent_ = IsInherited(environ) || IsInStableArray(environ);
    array_ = environ;
  }
  // Not found if something has replaced getenv and answers from elsewhere.
  const char* const entry = value ? value - watch.name.size() - 1 : nullptr;
  const auto found = std::find(entries_.begin(), entries_.end(), entry);
  if (found == entries_.end()) return;
  watch.position = found - entries_.begin();
  watch.layout = layout_;
}

#else

// Elsewhere getenv may answer from records that we cannot see, so always ask it.
bool Watches::IsUnchanged(const Watch&) const { return false; }

void Watches::Locate(Watch&, const char*) {}

#endif

}  // namespace libc_env
