// The native half of the cached read. JavaScript (src/core/cache.ts) caches a variable's decoded
// value, and on every read polls the addon to ask whether getenv would still return that value. For
// each cached variable the addon keeps a record, called a watch, which lets it answer without
// calling getenv on Linux.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "../environment.h"

namespace libc_env {

constexpr uint64_t kNoGeneration = ~uint64_t{0};

// The state of one cached variable when JavaScript last polled it.
struct Watch {
  // The number by which JavaScript refers to this watch, or 0 if the watch is not in use.
  int64_t ticket = 0;
  std::string name;
  std::string entry;  // "name=value", or empty while the variable is absent
  bool polled = false;

  // Where the variable is in the thread's EnvironCopy. `position` and `foreign_before` are valid
  // only while the copy has this generation number.
  uint64_t generation = kNoGeneration;
  // The index of the entry, or of the terminating null if the variable is unset.
  size_t position = 0;
  // How many earlier entries are foreign strings: strings that belong to other code, which could
  // rename them in place to this variable's name.
  size_t foreign_before = 0;

  // While the EnvironCopy has this generation number, the watch can be checked without the lock, by
  // comparing the entry's memory with `raw_entry`, a copy of the aligned words that the entry
  // spans.
  uint64_t lock_free_generation = kNoGeneration;
  std::vector<uintptr_t> raw_entry;
};

// What the system-specific code remembers of the environment in order to check a watch without
// calling getenv. linux/fast_read/ or always_getenv.cc defines it and the four functions below.
struct EnvironCopy;
std::shared_ptr<EnvironCopy> NewEnvironCopy();

// These return true only if the variable is certainly unchanged. False means changed or unknown.
bool IsUnchangedLockFree(const EnvironCopy&, const Watch&);
bool IsUnchanged(const Lock&, EnvironCopy&, Watch&);

// Records in the watch where `environ` has the entry for `value`, which getenv has just returned. A
// null `value` means that the variable is unset.
void Locate(const Lock&, EnvironCopy&, Watch&, const char* value);

// One thread's watches. When the table is full, a new watch replaces the oldest. Tickets are never
// reused, so several instances of the JavaScript module, such as one per Jest test file, can share
// the table without mistaking another's watch for their own.
class Watches {
 public:
  // Starts a watch and returns its ticket. The watch starts out recording the variable as unset, so
  // the first poll returns the value if there is one. From now on, the table may grow to keep at
  // least `capacity` watches.
  int64_t Start(std::string name, size_t capacity);

  // Returns the watch with this ticket, or null if the watch has been dropped or replaced.
  Watch* Find(int64_t ticket) {
    const size_t index = static_cast<uint64_t>(ticket) & index_mask_;
    const bool live = ticket != 0 && watches_[index].ticket == ticket;
    return live ? &watches_[index] : nullptr;
  }

  bool NeedsNoUpdate(const Watch& watch) const { return IsUnchangedLockFree(*copy_, watch); }

  // Brings the watch up to date, and returns whether the variable has changed since the last poll.
  bool Update(const Lock& lock, Watch& watch);

  // These discard one watch or all watches, after zeroing their copies of the values.
  static void Drop(Watch& watch);
  void DropAll();

  // A watch whose entry has more bytes than this is dropped once it has returned the value.
  static constexpr size_t kLargestEntry = 4096;

  // Points into the typed array in which JavaScript stores the ticket before each poll.
  const double* asked = nullptr;

 private:
  std::vector<Watch> watches_ = std::vector<Watch>(1);
  size_t index_mask_ = 0;
  int64_t last_ticket_ = 0;
  const std::shared_ptr<EnvironCopy> copy_ = NewEnvironCopy();
};

}  // namespace libc_env
