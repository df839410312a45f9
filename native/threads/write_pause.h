// Declares the write pause, by which one thread makes all other threads' writes to the environment
// wait, for example while Node copies the environment for a new worker. Holding the environment
// lock would not do, because JavaScript and Node's own code need that lock in the meantime.
#pragma once

#include <cstdint>

#include "../host.h"

namespace libc_env {

// Holds the environment lock, like Lock, but first waits until no other thread has a WritePause.
// Every write uses a WriteLock. Reads use a plain Lock, and so never wait for a write pause.
class WriteLock : public Lock {
 public:
  WriteLock();
};

// While a WritePause exists, other threads block when they construct a WriteLock or a WritePause,
// for at most five seconds per pause. One thread may nest WritePauses. The constructor and
// destructor take the environment lock briefly, so the caller must not be holding it.
class WritePause {
 public:
  WritePause();
  ~WritePause();
  WritePause(const WritePause&) = delete;
  WritePause& operator=(const WritePause&) = delete;

 private:
  // This pause's serial number, or 0 if it is nested in another pause of the same thread.
  uint64_t number_ = 0;
};

}  // namespace libc_env
