// The runtime's symbols, as the Itanium ABI spells them.
#include <dlfcn.h>
#include <pthread.h>

#include "../host.h"

namespace libc_env {
namespace {

// node::per_process::env_var_mutex wraps one uv_mutex_t, which is a pthread mutex.
void* const node_mutex = dlsym(RTLD_DEFAULT, "_ZN4node11per_process13env_var_mutexE");
pthread_mutex_t own_mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_mutex_t* const mutex = node_mutex ? static_cast<pthread_mutex_t*>(node_mutex) : &own_mutex;

}  // namespace

Lock::Lock() { pthread_mutex_lock(mutex); }

Lock::~Lock() { pthread_mutex_unlock(mutex); }

bool UsesHostLock() { return mutex != &own_mutex; }

DateSymbols FindDateSymbols() {
  return {
      dlsym(RTLD_DEFAULT, "_ZN2v87Isolate10GetCurrentEv"),
      dlsym(RTLD_DEFAULT,
            "_ZN2v87Isolate39DateTimeConfigurationChangeNotificationENS0_17TimeZoneDetectionE")};
}

}  // namespace libc_env
