#include "host.h"

namespace libc_env {
namespace {

const DateSymbols symbols = FindDateSymbols();

}  // namespace

bool CanResetDateCache() { return symbols.current_isolate && symbols.notify_of_change; }

void ResetDateCache(const Lock&, bool redetect) {
  if (!CanResetDateCache()) return;
  void* const isolate = reinterpret_cast<void* (*)()>(symbols.current_isolate)();
  // v8::Isolate::TimeZoneDetection is { kSkip, kRedetect }.
  if (isolate) reinterpret_cast<void (*)(void*, int)>(symbols.notify_of_change)(isolate, redetect);
}

}  // namespace libc_env
