// Lets one thread pause the writes of all others, while JavaScript runs in it.
#pragma once

#include <cstdint>

#include "../host.h"

namespace libc_env {

// The environment's lock, taken once no other thread has a WritePause. Every write uses it. A read
// uses the plain Lock, and so never waits for a write pause.
class WriteLock : public Lock {
 public:
  WriteLock();
};

// While it lives, other threads wait for their WriteLock, and for a WritePause of their own. A
// thread may nest them. It is not the environment's lock, and must be made and destroyed without
// that.
class WritePause {
 public:
  WritePause();
  ~WritePause();
  WritePause(const WritePause&) = delete;
  WritePause& operator=(const WritePause&) = delete;

 private:
  uint64_t number_ = 0;  // 0 if it is nested in another
};

}  // namespace libc_env
