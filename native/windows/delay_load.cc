// For MinGW builds, what node-gyp's hook does for MSVC's: Node-API is in the
// host executable, even if that is not called node.exe.
#include <windows.h>
// This one needs windows.h first.
#include <delayimp.h>

namespace {

FARPROC WINAPI UseHostExecutable(unsigned event, DelayLoadInfo*) {
  if (event != dliNotePreLoadLibrary) return nullptr;
  return reinterpret_cast<FARPROC>(GetModuleHandleW(nullptr));
}

}  // namespace

extern "C" {
PfnDliHook __pfnDliNotifyHook2 = UseHostExecutable;
}
