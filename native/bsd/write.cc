// macOS and the BSDs. Their libcs keep private records beside `environ`, so
// every write is libc's own.
#include <cerrno>
#include <cstdlib>

#include "../environment.h"
#include "../posix/environ.h"
#include "../restart/process.h"

namespace libc_env {

int Setenv(const Lock&, Change change, bool overwrite) {
  // Apple's setenv would follow a null pointer.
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

// Unlike Linux's AT_SECURE, this also turns true once the process changes its own user or group.
bool IsSecureExecution() { return issetugid() != 0; }

}  // namespace libc_env
