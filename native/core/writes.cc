// Exports the plain writes to JavaScript, which are the writes that do not begin a scope.
// src/addon/writer.ts describes each export.
//
// Each write goes through AsLayer or AsLayers, which record it if a worker's checkpoint may have to
// undo it (scopes/layered_write.h), and through zone.h, which updates the time zone if TZ is
// written.
#include "../bridge.h"
#include "../scopes/layered_write.h"
#include "../threads/write_pause.h"
#include "short_ascii.h"
#include "zone.h"

namespace libc_env {
namespace {

// The next three functions return 0 or an errno.

int PlainWrite(const Lock& lock, Change change) {
  return AsLayer(lock, change, [&] { return WriteOne(lock, change); });
}

int PlainRemove(const Lock& lock, const char* name, MaybeBytes* previous) {
  const bool is_zone = IsZone(name);
  return AsLayer(lock, {name, nullptr},
                 [&] { return FollowZone(lock, Remove(lock, name, previous), is_zone); });
}

int PlainApply(const Lock& lock, const std::vector<Change>& changes, Others others) {
  return AsLayers(lock, changes, others, [&] { return ApplyAll(lock, changes, others); });
}

// The next two functions return 0 if they wrote, kNotWritten if their condition was not met, or a
// negative errno.
constexpr int kNotWritten = 1;

int WriteIf(const Lock& lock, Change change, const char* expected) {
  const bool is_as_expected = IsSameValue(Get(lock, change.name), expected);
  return is_as_expected ? -PlainWrite(lock, change) : kNotWritten;
}

int PlainSetenv(const Lock& lock, Change change, bool overwrite) {
  if (!overwrite && Get(lock, change.name)) {
    // Nothing will change, but libc's setenv is still called, as the program asked for that call.
    const int error = Setenv(lock, change, overwrite);
    return error ? -error : kNotWritten;
  }
  const bool is_zone = IsZone(change.name);
  return -AsLayer(lock, change,
                  [&] { return FollowZone(lock, Setenv(lock, change, overwrite), is_zone); });
}

Napi::Value JsWrite(const Info& info) {
  const Argument name(info[0]);
  const Argument value(info[1]);
  const int error = PlainWrite(WriteLock(), {name, value});
  return Integer(info.Env(), -error);
}

// The fast path for a short ASCII name and value. Returns undefined on success. Returns true for
// other arguments and on failure, and JavaScript then calls the general `write`.
napi_value JsWriteAscii(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value arguments[2];
  AsciiChange change;
  if (napi_get_cb_info(env, info, &count, arguments, nullptr, nullptr) != napi_ok) return nullptr;
  const bool is_written = change.Read(env, arguments[0], arguments[1]) &&
                          Succeeds([&] { return PlainWrite(WriteLock(), change.Get()); });
  if (is_written) return nullptr;
  napi_value declined;
  napi_get_boolean(env, true, &declined);
  return declined;
}

Napi::Value JsWriteIf(const Info& info) {
  const Argument name(info[0]);
  const Argument value(info[1]);
  const Argument expected(info[2]);
  const int result = WriteIf(WriteLock(), {name, value}, expected);
  return Integer(info.Env(), result);
}

Napi::Value JsSetenv(const Info& info) {
  const Argument name(info[0]);
  const Argument value(info[1]);
  const bool overwrite = info[2].ToBoolean();
  const int result = PlainSetenv(WriteLock(), {name, value}, overwrite);
  return Integer(info.Env(), result);
}

Napi::Value JsRemove(const Info& info) {
  const Argument name(info[0]);
  MaybeBytes previous;
  const int error = PlainRemove(WriteLock(), name, &previous);
  return error ? Integer(info.Env(), -error) : ToJs(info.Env(), previous);
}

// The fast path for a short ASCII name. Returns the previous value or undefined on success, and
// otherwise true, as JsWriteAscii does.
napi_value JsRemoveAscii(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value argument;
  ShortAscii name;
  if (napi_get_cb_info(env, info, &count, &argument, nullptr, nullptr) != napi_ok) return nullptr;
  MaybeBytes previous;
  const bool is_removed = name.Read(env, argument) && name.IsName() &&
                          Succeeds([&] { return PlainRemove(WriteLock(), name.text, &previous); });
  napi_value result = nullptr;
  if (!is_removed) {
    napi_get_boolean(env, true, &result);
  } else if (previous) {
    napi_create_string_latin1(env, previous->data(), previous->size(), &result);
  }
  return result;
}

Napi::Value JsApply(const Info& info) {
  const Batch batch(info[0]);
  const Others others = info[1].ToBoolean() ? Others::kRemove : Others::kKeep;
  const int error = PlainApply(WriteLock(), batch.changes, others);
  return Integer(info.Env(), -error);
}

int Exchange(const Lock& lock, const std::vector<Change>& changes,
             std::vector<MaybeBytes>& previous) {
  previous = GetMany(lock, changes);
  return PlainApply(lock, changes, Others::kKeep);
}

Napi::Value JsExchange(const Info& info) {
  const Batch batch(info[0]);
  std::vector<MaybeBytes> previous;
  const int error = Exchange(WriteLock(), batch.changes, previous);
  return error ? Integer(info.Env(), -error) : ToJsArray(info.Env(), previous);
}

}  // namespace

void ExportWrites(Napi::Object exports) {
  ExportBare(exports, "writeAscii", JsWriteAscii);
  ExportBare(exports, "removeAscii", JsRemoveAscii);
  Export<JsWrite>(exports, "write");
  Export<JsWriteIf>(exports, "writeIf");
  Export<JsRemove>(exports, "remove");
  Export<JsApply>(exports, "apply");
  Export<JsExchange>(exports, "exchange");
  Export<JsSetenv>(exports, "setenv");
}

}  // namespace libc_env
