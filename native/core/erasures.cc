// Exports the native part of ENV.erase, which removes a variable and also wipes its value from the
// process's initial environment and from the values that scopes have saved (scopes/stacks.h).
// src/addon/writer.ts describes each export.
#include "../bridge.h"
#include "../scopes/stacks.h"
#include "../threads/write_pause.h"
#include "zone.h"

namespace libc_env {
namespace {

int Erase(const Lock& lock, const char* name, MaybeBytes& previous) {
  // These two calls can allocate, so they come first. Nothing may fail after the variable has been
  // removed.
  Stack& stack = StackFor(lock, name);
  const bool is_zone = IsZone(name);
  if (const int error = FollowZone(lock, Remove(lock, name, &previous), is_zone)) return error;
  EmptyLayers(lock, stack);
  WipeInitialValues(lock, name);
  return 0;
}

Napi::Value JsErase(const Info& info) {
  const Argument name(info[0]);
  MaybeBytes previous;
  const int error = Erase(WriteLock(), name, previous);
  return error ? Integer(info.Env(), -error) : ToJs(info.Env(), previous);
}

Time LastErasureOf(const Lock& lock, const char* name) {
  const Stack* const stack = FindStack(lock, name);
  return stack ? stack->erased_at : 0;
}

Napi::Value JsLastErasure(const Info& info) {
  const Argument name(info[0]);
  const Time time = name ? LastErasureOf(Lock(), name) : LastErasure(Lock());
  return Integer(info.Env(), time);
}

}  // namespace

void ExportErasures(Napi::Object exports) {
  Export<JsErase>(exports, "erase");
  Export<JsLastErasure>(exports, "lastErasure");
}

}  // namespace libc_env
