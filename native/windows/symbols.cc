// The runtime's symbols, as MSVC spells them.
#include <windows.h>

#include "../host.h"

namespace libc_env {
namespace {

void* FindSymbol(const char* name) {
  return reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(nullptr), name));
}

// node.exe does not export its lock.
SRWLOCK mutex = SRWLOCK_INIT;

}  // namespace

Lock::Lock() { AcquireSRWLockExclusive(&mutex); }

Lock::~Lock() { ReleaseSRWLockExclusive(&mutex); }

bool UsesHostLock() { return false; }

DateSymbols FindDateSymbols() {
  return {
      FindSymbol("?GetCurrent@Isolate@v8@@SAPEAV12@XZ"),
      FindSymbol(
          "?DateTimeConfigurationChangeNotification@Isolate@v8@@QEAAXW4TimeZoneDetection@12@@Z")};
}

}  // namespace libc_env
