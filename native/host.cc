#include "host.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <pthread.h>
#endif

namespace libc_env {
namespace {

#ifdef _WIN32
constexpr char kCurrentIsolate[] = "?GetCurrent@Isolate@v8@@SAPEAV12@XZ";
constexpr char kNotifyDateChange[] =
    "?DateTimeConfigurationChangeNotification@Isolate@v8@@QEAAXW4TimeZoneDetection@12@@Z";

void* FindSymbol(const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(nullptr), name));
}

// node.exe does not export its lock.
SRWLOCK own_mutex = SRWLOCK_INIT;
SRWLOCK* const mutex = &own_mutex;
const auto Acquire = AcquireSRWLockExclusive;
const auto Release = ReleaseSRWLockExclusive;
#else
constexpr char kCurrentIsolate[] = "_ZN2v87Isolate10GetCurrentEv";
constexpr char kNotifyDateChange[] =
    "_ZN2v87Isolate39DateTimeConfigurationChangeNotificationENS0_17TimeZoneDetectionE";

void* FindSymbol(const char* name) { return dlsym(RTLD_DEFAULT, name); }

// node::per_process::env_var_mutex wraps one uv_mutex_t, which is a pthread mutex.
void* const node_mutex = FindSymbol("_ZN4node11per_process13env_var_mutexE");
pthread_mutex_t own_mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_mutex_t* const mutex = node_mutex ? static_cast<pthread_mutex_t*>(node_mutex) : &own_mutex;
const auto Acquire = pthread_mutex_lock;
const auto Release = pthread_mutex_unlock;
#endif

}  // namespace

Lock::Lock() { Acquire(mutex); }

Lock::~Lock() { Release(mutex); }

bool UsesHostLock() { return mutex != &own_mutex; }

bool ResetDateCache(const Lock&, bool redetect) {
  static const auto current = reinterpret_cast<void* (*)()>(FindSymbol(kCurrentIsolate));
  static const auto notify = reinterpret_cast<void (*)(void*, int)>(FindSymbol(kNotifyDateChange));
  void* const isolate = current && notify ? current() : nullptr;
  if (!isolate) return false;
  // v8::Isolate::TimeZoneDetection is { kSkip, kRedetect }.
  notify(isolate, redetect ? 1 : 0);
  return true;
}

}  // namespace libc_env
