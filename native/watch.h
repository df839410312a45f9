// The native half of the fast read: JavaScript keeps a decoded value and asks
// here whether it still holds. docs/performance.md says why this is never stale.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "environment.h"

namespace libc_env {

constexpr uint64_t kNoLayout = ~uint64_t{0};

// One variable, as its watcher last saw it.
struct Watch {
  int64_t ticket = 0;
  std::string name;
  std::string entry;            // "name=value", or empty while absent
  uint64_t layout = kNoLayout;  // the one in which `position` holds
  size_t position = 0;          // of the entry, or of the closing null while absent
  size_t lent_before = 0;       // how many earlier strings their owners could rename
  bool polled = false;
  uint64_t unlocked_layout = kNoLayout;  // the layout in which it needs no lock
  std::vector<uintptr_t> words;          // those that held the entry then
};

// What a back end remembers of the environment, so as to confirm a watch without getenv.
struct Layout;
std::shared_ptr<Layout> NewLayout();

// Both are false also where they cannot tell.
bool IsSurelyUnchanged(const Layout&, const Watch&);
bool IsUnchanged(const Lock&, Layout&, Watch&);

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
    const bool live = ticket != 0 && watches_[index].ticket == ticket;
    return live ? &watches_[index] : nullptr;
  }

  bool NeedsNoUpdate(const Watch& watch) const { return IsSurelyUnchanged(*layout_, watch); }

  // Brings the watch up to date, and says whether the variable had changed.
  bool Update(const Lock& lock, Watch& watch);

  // Zeroes the copies and drops the watches.
  static void Drop(Watch& watch);
  void DropAll();

  static constexpr size_t kLargestEntry = 4096;

  // Where JavaScript puts the ticket that it polls.
  const double* asked = nullptr;

 private:
  std::vector<Watch> watches_ = std::vector<Watch>(1);
  size_t index_mask_ = 0;
  int64_t last_ticket_ = 0;
  const std::shared_ptr<Layout> layout_ = NewLayout();
};

}  // namespace libc_env
