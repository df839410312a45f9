// The reads that Linux, macOS and the BSDs share.
#include <dlfcn.h>

#include <cstdlib>
#include <cstring>
#include <ctime>

#include "../environment.h"
#include "environ.h"

namespace libc_env {
namespace {

// Looked up at run time, as they depend on the OS's version: NetBSD and recent
// FreeBSD have getenv_r; glibc, musl and recent FreeBSD have secure_getenv.
const auto libc_getenv_r =
    reinterpret_cast<int (*)(const char*, char*, size_t)>(dlsym(RTLD_DEFAULT, "getenv_r"));
const auto libc_secure_getenv =
    reinterpret_cast<char* (*)(const char*)>(dlsym(RTLD_DEFAULT, "secure_getenv"));

}  // namespace

const char* Get(const Lock&, const char* name) { return getenv(name); }

const char* SecureGet(const Lock&, const char* name) {
  if (libc_secure_getenv) return libc_secure_getenv(name);
  return IsSecureExecution() ? nullptr : getenv(name);
}

std::optional<size_t> GetInto(const Lock&, const char* name, char* buffer, size_t size) {
  if (libc_getenv_r && size > 0 && libc_getenv_r(name, buffer, size) == 0) return strlen(buffer);
  // Also after a failed getenv_r, which does not say how much room it needs.
  return CopyIfItFits(getenv(name), buffer, size);
}

std::string Snapshot(const Lock&) {
  std::string block;
  block.reserve(8192);
  for (char** slot = environ; slot && *slot; ++slot) block.append(*slot, strlen(*slot) + 1);
  return block;
}

void ReloadTimeZone(const Lock&) { tzset(); }

std::string FoldName(const std::string& name) { return name; }

}  // namespace libc_env
