// Threads wait by polling. Holds are rare and last about half a millisecond, so a condition
// variable would gain little, and could not be used with Node's own mutex on every system.
#include "hold.h"

#include <chrono>
#include <thread>

namespace libc_env {
namespace {

using Clock = std::chrono::steady_clock;

// The program's own code can run under a hold, and might wait there for a thread that is writing,
// or call process.exit, which does. A hold that lapses turns such a deadlock into a delay.
constexpr auto kLongestHold = std::chrono::seconds(5);
constexpr auto kPause = std::chrono::microseconds(100);

// The lock guards all of these.
uint64_t holds_begun = 0;
bool is_held = false;
std::thread::id holder;
Clock::time_point lapses_at;
int waiting_threads = 0;

bool IsHeldByThisThread() { return is_held && holder == std::this_thread::get_id(); }

bool MustWait() { return is_held && !IsHeldByThisThread() && Clock::now() < lapses_at; }

}  // namespace

WriteLock::WriteLock() {
  if (!MustWait()) return;
  ++waiting_threads;
  do {
    Release();
    std::this_thread::sleep_for(kPause);
    Acquire();
  } while (MustWait());
  --waiting_threads;
}

Hold::Hold() {
  for (;; std::this_thread::sleep_for(kPause)) {
    const WriteLock lock;
    if (IsHeldByThisThread()) return;
    // Those that the last hold kept waiting go first, or a loop that starts workers would starve
    // them.
    if (waiting_threads > 0) continue;
    is_held = true;
    holder = std::this_thread::get_id();
    lapses_at = Clock::now() + kLongestHold;
    ++holds_begun;
    number_ = holds_begun;
    return;
  }
}

Hold::~Hold() {
  const Lock lock;
  if (number_ == holds_begun) is_held = false;
}

}  // namespace libc_env
