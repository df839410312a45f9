// Implements the parts of environment.h and restart/process.h that are specific to macOS and the
// BSDs. Their libcs keep private records about `environ`, so the addon cannot install an array of
// its own as it does on Linux. Every write goes through libc's setenv or unsetenv.
#include <cerrno>
#include <cstdlib>

#include "../environment.h"
#include "../posix/environ.h"
#include "../restart/process.h"

namespace libc_env {

int Setenv(const Lock&, Change change, bool overwrite) {
  // Apple's setenv would crash if other code has set `environ` to null.
  static char* nothing[] = {nullptr};
  if (!environ) environ = nothing;
  return setenv(change.name, change.value, overwrite) == 0 ? 0 : errno;
}

int Write(const Lock& lock, Change change) {
  if (change.value) return Setenv(lock, change, true);
  return !environ || unsetenv(change.name) == 0 ? 0 : errno;
}

MaybeBytes InitialBlock(const Lock&) { return std::nullopt; }

const Launch& HowLaunched() {
  static const Launch unknown;
  return unknown;
}

void WipeInitialValues(const Lock&, const char*) {}

// Unlike AT_SECURE on Linux, issetugid also becomes true when the process changes its own user or
// group ID.
bool IsSecureExecution() { return issetugid() != 0; }

}  // namespace libc_env
