// The writes, as JavaScript sees them. src/addon/binding.ts describes each.
#include "../bridge.h"
#include "../threads/hold.h"
#include "short_ascii.h"
#include "zone.h"

namespace libc_env {
namespace {

Napi::Value JsWrite(const Info& info) {
  const Argument name(info[0]), value(info[1]);
  const int error = WriteOne(WriteLock(), {name, value});
  return Integer(info.Env(), -error);
}

napi_value JsWriteAscii(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value arguments[2], declined;
  ShortAscii name, value;
  try {
    const bool wrote =
        napi_get_cb_info(env, info, &count, arguments, nullptr, nullptr) == napi_ok &&
        name.Read(env, arguments[0]) && value.Read(env, arguments[1]) && name.size > 0 &&
        !memchr(name.text, '=', name.size) && WriteOne(WriteLock(), {name.text, value.text}) == 0;
    if (wrote) return nullptr;
  } catch (const std::bad_alloc&) {
  }
  napi_get_boolean(env, true, &declined);
  return declined;
}

Napi::Value JsWriteIf(const Info& info) {
  const Argument name(info[0]), value(info[1]), expected(info[2]);
  int result = 1;
  {
    const WriteLock lock;
    const char* const actual = Get(lock, name);
    const bool as_expected =
        actual && expected ? strcmp(actual, expected) == 0 : !actual && !expected;
    if (as_expected) result = -WriteOne(lock, {name, value});
  }
  return Integer(info.Env(), result);
}

Napi::Value JsSetenv(const Info& info) {
  const Argument name(info[0]), value(info[1]);
  const bool overwrite = info[2].ToBoolean(), is_zone = IsZone(name);
  int result;
  {
    const WriteLock lock;
    const bool writes = overwrite || !Get(lock, name);
    const int error = FollowZone(lock, Setenv(lock, {name, value}, overwrite), writes && is_zone);
    result = error ? -error : !writes;
  }
  return Integer(info.Env(), result);
}

Napi::Value JsRemove(const Info& info) {
  const Argument name(info[0]);
  const bool is_zone = IsZone(name);
  MaybeBytes previous;
  int error;
  {
    const WriteLock lock;
    error = FollowZone(lock, Remove(lock, name, &previous), is_zone);
  }
  return error ? Integer(info.Env(), -error) : ToJs(info.Env(), previous);
}

Napi::Value JsApply(const Info& info) {
  const Batch batch(info[0]);
  const Others others = info[1].ToBoolean() ? Others::kRemove : Others::kKeep;
  const int error = ApplyAll(WriteLock(), batch.changes, others);
  return Integer(info.Env(), -error);
}

Napi::Value JsExchange(const Info& info) {
  const Batch batch(info[0]);
  std::vector<MaybeBytes> previous;
  int error;
  {
    const WriteLock lock;
    previous = GetMany(lock, batch.changes);
    error = ApplyAll(lock, batch.changes, Others::kKeep);
  }
  return error ? Integer(info.Env(), -error) : ToJsArray(info.Env(), previous);
}

}  // namespace

void ExportWrites(Napi::Object exports) {
  ExportBare(exports, "writeAscii", JsWriteAscii);
  Export<JsWrite>(exports, "write");
  Export<JsWriteIf>(exports, "writeIf");
  Export<JsRemove>(exports, "remove");
  Export<JsApply>(exports, "apply");
  Export<JsExchange>(exports, "exchange");
  Export<JsSetenv>(exports, "setenv");
}

}  // namespace libc_env
