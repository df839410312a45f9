// The native half of the fast read: JavaScript keeps a decoded value and asks
// here whether it still holds. docs/performance.md says why this is never stale.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "environment.h"

namespace libc_env {

// One variable, as its watcher last saw it.
struct Watch {
  int64_t ticket = 0;
  std::string name;
  std::string entry;    // "name=value", or empty while absent
  uint64_t layout = 0;  // the layout in which `position` holds; 0 for none
  size_t position = 0;  // of the entry, or of the closing null while absent
  bool polled = false;
};

// One thread's watches. The oldest makes room for a new one, and tickets are
// never reused, so many copies of the JavaScript can share them.
class Watches {
 public:
  // A new watch has seen the variable absent.
  int64_t Start(std::string name);

  // Null once the watch has been dropped.
  Watch* Find(int64_t ticket) {
    const size_t index = static_cast<uint64_t>(ticket) % kCapacity;
    const bool live = ticket != 0 && index < watches_.size() && watches_[index].ticket == ticket;
    return live ? &watches_[index] : nullptr;
  }

  // Brings the watch up to date, and says whether the variable had changed.
  bool Update(const Lock& lock, Watch& watch);

  // Zeroes the copies and drops the watches.
  static void Drop(Watch& watch);
  void DropAll();

  static constexpr size_t kCapacity = 1024;
  static constexpr size_t kLargestEntry = 4096;

 private:
  bool IsUnchanged(const Watch& watch) const;
  void Locate(Watch& watch, const char* value);

  std::vector<Watch> watches_;
  int64_t last_ticket_ = 0;

#ifdef __linux__
  // The layout: a copy of `environ` up to its null, numbered anew on each change.
  std::vector<char*> entries_;
  uint64_t layout_ = 0;
  char** array_ = nullptr;
  bool array_is_permanent_ = false;
  std::vector<size_t> editable_;  // positions of strings that putenv may have lent
#endif
};

}  // namespace libc_env
