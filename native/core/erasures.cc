// Erases variables, and remembers for the whole process which names were erased, and when.
#include <map>

#include "../bridge.h"
#include "../threads/hold.h"
#include "zone.h"

namespace libc_env {
namespace {

// Never destroyed, as a thread may be using it while the process exits.
auto& last_erasure_by_name = *new std::map<std::string, int64_t>;
int64_t erasures = 0;

Napi::Value JsErase(const Info& info) {
  const Argument name(info[0]);
  const bool is_zone = IsZone(name);
  MaybeBytes previous;
  int error;
  {
    const WriteLock lock;
    // Allocated first, so that nothing can fail once the variable has gone.
    int64_t& last_erasure = last_erasure_by_name[FoldName(std::string(name))];
    error = FollowZone(lock, Remove(lock, name, &previous), is_zone);
    if (error == 0) {
      last_erasure = ++erasures;
      WipeInitialValues(lock, name);
    }
  }
  return error ? Integer(info.Env(), -error) : ToJs(info.Env(), previous);
}

Napi::Value JsLastErasure(const Info& info) {
  const Argument name(info[0]);
  int64_t number;
  if (const Lock lock; name) {
    const auto found = last_erasure_by_name.find(FoldName(std::string(name)));
    number = found == last_erasure_by_name.end() ? 0 : found->second;
  } else {
    number = erasures;
  }
  return Integer(info.Env(), number);
}

}  // namespace

void ExportErasures(Napi::Object exports) {
  Export<JsErase>(exports, "erase");
  Export<JsLastErasure>(exports, "lastErasure");
}

}  // namespace libc_env
