// Stubs for restart/process.h. Windows has no execve, so src/restart/relaunch.ts starts a child
// process instead. There is no queued output to drain, because Node writes to its standard pipes
// synchronously on Windows.
#include <cerrno>

#include "../restart/process.h"

namespace libc_env {

const Launch& HowLaunched() {
  static const Launch unknown;
  return unknown;
}

int Execute(Program&) { return ENOSYS; }

void DrainWrites(void*, const std::vector<int>&) {}

}  // namespace libc_env
