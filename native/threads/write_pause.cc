// Implements the write pause, during which one thread makes all other threads' writes wait
// (write_pause.h).
//
// Threads wait by polling. Write pauses are rare and last about half a millisecond, so a condition
// variable would gain little, and could not be used with Node's own mutex on every system.
#include "write_pause.h"

#include <chrono>
#include <thread>

namespace libc_env {
namespace {

using Clock = std::chrono::steady_clock;

// A write pause expires after this time, which turns a possible deadlock into a delay. The
// program's own JavaScript can run during a write pause, and might wait for a thread that is itself
// waiting to write. Calling process.exit is enough, because that waits for the workers to stop.
constexpr auto kLongestPause = std::chrono::seconds(5);
constexpr auto kPollInterval = std::chrono::microseconds(100);

// The environment lock protects all of these variables.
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
    // Let the threads that waited for the previous write pause go first. Otherwise a loop that
    // starts workers, with a write pause for each, could keep them waiting indefinitely.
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
  // The numbers differ if this pause is nested, or if it expired and another has begun since.
  if (number_ == pauses_begun) is_paused = false;
}

}  // namespace libc_env
