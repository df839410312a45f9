// The lock, and finding the host's symbols, on POSIX.
#include "../host.h"

#include <dlfcn.h>
#include <pthread.h>

#include "../host_symbols.h"

namespace libc_env {
namespace {

// Node's mutex wraps one uv_mutex_t, which is a pthread mutex.
void* const node_mutex = FindHostSymbol(kEnvVarMutex);
pthread_mutex_t own_mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_mutex_t* const mutex = node_mutex ? static_cast<pthread_mutex_t*>(node_mutex) : &own_mutex;

}  // namespace

void Lock::Acquire() { pthread_mutex_lock(mutex); }

void Lock::Release() { pthread_mutex_unlock(mutex); }

bool UsesHostLock() { return mutex != &own_mutex; }

bool KeepAddonLoaded() {
  Dl_info addon;
  if (dladdr(&own_mutex, &addon) == 0) return false;
  // The handle is never closed.
  return dlopen(addon.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE) != nullptr;
}

void* FindHostSymbol(HostSymbol symbol) { return dlsym(RTLD_DEFAULT, symbol.posix); }

}  // namespace libc_env
