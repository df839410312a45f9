// Lets one thread hold off the writes of all others, while JavaScript runs in it.
#pragma once

#include <cstdint>

#include "../host.h"

namespace libc_env {

// The environment's lock, taken once no other thread has a Hold. Every write uses it. A read uses
// the plain Lock, and so never waits for a hold.
class WriteLock : public Lock {
 public:
  WriteLock();
};

// While it lives, other threads wait for their WriteLock, and for a Hold of their own. A thread
// may nest them. It is not the environment's lock, and must be made and destroyed without that.
class Hold {
 public:
  Hold();
  ~Hold();
  Hold(const Hold&) = delete;
  Hold& operator=(const Hold&) = delete;

 private:
  uint64_t number_ = 0;  // 0 if it is nested in another
};

}  // namespace libc_env
