// macOS and the BSDs. Their libcs keep private records beside `environ`, so
// every write is libc's own.
#include <cerrno>
#include <cstdlib>

#include "../environment.h"
#include "../posix/environ.h"
#include "../process.h"

namespace libc_env {

int Write(const Lock&, Change change) {
  // Apple's setenv would follow a null pointer.
  static char* nothing[] = {nullptr};
  if (!environ) environ = nothing;
  const int result = change.value ? setenv(change.name, change.value, 1) : unsetenv(change.name);
  return result == 0 ? 0 : errno;
}

MaybeBytes StartingBlock(const Lock&) { return std::nullopt; }

const Launch& HowLaunched() {
  static const Launch unknown;
  return unknown;
}

void WipeInherited(const Lock&, const char*) {}

bool IsSecureExecution() { return issetugid() != 0; }

}  // namespace libc_env
