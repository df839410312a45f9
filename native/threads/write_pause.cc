// Threads wait by polling. Write pauses are rare and last about half a millisecond, so a condition
// variable would gain little, and could not be used with Node's own mutex on every system.
#include "write_pause.h"

#include <chrono>
#include <thread>

namespace libc_env {
namespace {

using Clock = std::chrono::steady_clock;

// The program's own code can run under a write pause, and might wait there for a thread that is
// writing, or call process.exit, which does. A write pause that lapses turns such a deadlock into a
// delay.
constexpr auto kLongestPause = std::chrono::seconds(5);
constexpr auto kPollInterval = std::chrono::microseconds(100);

// The lock guards all of these.
uint64_t pauses_begun = 0;
bool is_paused = false;
std::thread::id pausing_thread;
Clock::time_point lapses_at;
int waiting_threads = 0;

bool IsPausedByThisThread() { return is_paused && pausing_thread == std::this_thread::get_id(); }

bool MustWait() { return is_paused && !IsPausedByThisThread() && Clock::now() < lapses_at; }

}  // namespace

WriteLock::WriteLock() {
  if (!MustWait()) return;
  ++waiting_threads;
  do {
    Release();
    std::this_thread::sleep_for(kPollInterval);
    Acquire();
  } while (MustWait());
  --waiting_threads;
}

WritePause::WritePause() {
  for (;; std::this_thread::sleep_for(kPollInterval)) {
    const WriteLock lock;
    if (IsPausedByThisThread()) return;
    // Those that the last write pause kept waiting go first, or a loop that starts workers would
    // starve them.
    if (waiting_threads > 0) continue;
    is_paused = true;
    pausing_thread = std::this_thread::get_id();
    lapses_at = Clock::now() + kLongestPause;
    ++pauses_begun;
    number_ = pauses_begun;
    return;
  }
}

WritePause::~WritePause() {
  const Lock lock;
  if (number_ == pauses_begun) is_paused = false;
}

}  // namespace libc_env
