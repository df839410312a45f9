// The native half of the fast read: JavaScript keeps a decoded value and asks
// here whether it still holds. docs/performance.md says why this is never stale.
#pragma once

#include <cstdint>
#include <memory>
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

// What a back end remembers of the environment, so as to confirm a watch without getenv.
struct Layout;
std::shared_ptr<Layout> NewLayout();

// False also where it cannot tell.
bool IsUnchanged(const Lock&, const Layout&, const Watch&);

// Notes where getenv has just found `value`, or that it found nothing.
void Locate(const Lock&, Layout&, Watch&, const char* value);

// One thread's watches. The oldest makes room for a new one, and tickets are
// never reused, so many copies of the JavaScript can share them.
class Watches {
 public:
  // A new watch has seen the variable absent. From now on, at least `capacity` are kept.
  int64_t Start(std::string name, size_t capacity);

  // Null once the watch has been dropped.
  Watch* Find(int64_t ticket) {
    const size_t index = static_cast<uint64_t>(ticket) & index_mask_;
    const bool live = ticket != 0 && index < watches_.size() && watches_[index].ticket == ticket;
    return live ? &watches_[index] : nullptr;
  }

  // Brings the watch up to date, and says whether the variable had changed.
  bool Update(const Lock& lock, Watch& watch);

  // Zeroes the copies and drops the watches.
  static void Drop(Watch& watch);
  void DropAll();

  static constexpr size_t kLargestEntry = 4096;

 private:
  std::vector<Watch> watches_;
  size_t index_mask_ = 1023;
  int64_t last_ticket_ = 0;
  const std::shared_ptr<Layout> layout_ = NewLayout();
};

}  // namespace libc_env
