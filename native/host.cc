// Tells V8 that the time zone has changed. The rest of host.h is implemented in posix/host.cc and
// windows/host.cc.
#include "host.h"

#include "host_symbols.h"

namespace libc_env {
namespace {

const auto current_isolate = FindHostFunction<void*()>(kCurrentIsolate);
const auto date_time_changed = FindHostFunction<void(void*, int)>(kDateTimeChanged);

}  // namespace

bool CanResetDateCache() { return current_isolate && date_time_changed; }

void ResetDateCache(const Lock&, bool redetect) {
  void* const isolate = CanResetDateCache() ? current_isolate() : nullptr;
  // v8::Isolate::TimeZoneDetection is { kSkip, kRedetect }.
  if (isolate) date_time_changed(isolate, redetect);
}

}  // namespace libc_env
