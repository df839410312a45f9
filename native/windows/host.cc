// Implements the environment lock, keeping the addon loaded (host.h) and looking up the runtime's
// symbols (host_symbols.h) on Windows.
#include "../host.h"

#include <windows.h>

#include "../host_symbols.h"

namespace libc_env {
namespace {

// node.exe does not export the mutex of process.env, so the addon uses its own.
SRWLOCK mutex = SRWLOCK_INIT;

}  // namespace

void Lock::Acquire() { AcquireSRWLockExclusive(&mutex); }

void Lock::Release() { ReleaseSRWLockExclusive(&mutex); }

bool UsesHostLock() { return false; }

bool KeepAddonLoaded() {
  HMODULE addon;
  return GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                            reinterpret_cast<LPCWSTR>(&mutex), &addon) != 0;
}

void* FindHostSymbol(HostSymbol symbol) {
  if (!symbol.windows) return nullptr;
  return reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(nullptr), symbol.windows));
}

}  // namespace libc_env
