#include "host.h"

namespace libc_env {

bool ResetDateCache(const Lock&, bool redetect) {
  static const DateSymbols symbols = FindDateSymbols();
  if (!symbols.current_isolate || !symbols.notify_of_change) return false;
  void* const isolate = reinterpret_cast<void* (*)()>(symbols.current_isolate)();
  if (!isolate) return false;
  // v8::Isolate::TimeZoneDetection is { kSkip, kRedetect }.
  reinterpret_cast<void (*)(void*, int)>(symbols.notify_of_change)(isolate, redetect ? 1 : 0);
  return true;
}

}  // namespace libc_env
