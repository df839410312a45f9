// The native half of the fast read. JavaScript (src/core/cache.ts) keeps a decoded value, and asks
// here on every read whether getenv would still return it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "../environment.h"

namespace libc_env {

constexpr uint64_t kNoGeneration = ~uint64_t{0};

// One variable, as it was when JavaScript last asked.
struct Watch {
  int64_t ticket = 0;  // the number by which JavaScript asks for it
  std::string name;
  std::string entry;  // "name=value", or empty while the variable is absent
  bool polled = false;

  // Where the variable stands in one generation of the thread's EnvironCopy.
  uint64_t generation = kNoGeneration;
  size_t position = 0;        // of the entry, or of the closing null while it is absent
  size_t foreign_before = 0;  // how many earlier strings belong to code that could rename them

  // The generation in which it can be confirmed without the lock, and the entry's memory then.
  uint64_t lock_free_generation = kNoGeneration;
  std::vector<uintptr_t> raw_entry;
};

// What a back end remembers of the environment, so as to confirm a watch without getenv.
struct EnvironCopy;
std::shared_ptr<EnvironCopy> NewEnvironCopy();

// Both are false also where they cannot tell.
bool IsUnchangedLockFree(const EnvironCopy&, const Watch&);
bool IsUnchanged(const Lock&, EnvironCopy&, Watch&);

// Records where getenv has just found `value`, or that it found nothing.
void Locate(const Lock&, EnvironCopy&, Watch&, const char* value);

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

  bool NeedsNoUpdate(const Watch& watch) const { return IsUnchangedLockFree(*copy_, watch); }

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
  const std::shared_ptr<EnvironCopy> copy_ = NewEnvironCopy();
};

}  // namespace libc_env
