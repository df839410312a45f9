// The reads and writes, as JavaScript sees them; src/addon/binding.ts describes each. JavaScript
// values are read before the lock is taken, and made after it is released.
#include <map>

#include "bridge.h"
#include "short_ascii.h"

namespace libc_env {
namespace {

template <const char* (*Read)(const Lock&, const char*)>
Napi::Value JsGet(const Info& info) {
  const Argument name(info[0]);
  const MaybeBytes value = Copy(Read(Lock(), name));
  return ToJs(info.Env(), value);
}

Napi::Value JsGetMany(const Info& info) {
  const Batch names(info[0]);
  const std::vector<MaybeBytes> values = GetMany(Lock(), names.changes);
  return ToJsArray(info.Env(), values);
}

Napi::Value JsGetInto(const Info& info) {
  const Argument name(info[0]);
  size_t size;
  void* data;
  Check(info.Env(),
        napi_get_typedarray_info(info.Env(), info[1], nullptr, &size, &data, nullptr, nullptr));
  const auto length = GetInto(Lock(), name, static_cast<char*>(data), size);
  return length ? Integer(info.Env(), static_cast<int64_t>(*length)) : info.Env().Undefined();
}

Napi::Value JsSnapshot(const Info& info) {
  const size_t longest_value =
      info[0].IsNumber() ? info[0].As<Napi::Number>().Uint32Value() : kLongestString;
  const std::string block = Snapshot(Lock(), longest_value);
  return ToJs(info.Env(), block);
}

bool IsZone(const char* name) { return name[0] && name[1] && !name[2] && FoldName(name) == "TZ"; }

// Moves the time zone in the same native call as the write. JavaScript could run out of stack
// between two calls, and leave Date behind.
int FollowZone(const Lock& lock, int error, bool zone_was_written) {
  if (error == 0 && zone_was_written) ResetDateCache(lock, ReloadTimeZone(lock));
  return error;
}

int WriteOne(const Lock& lock, Change change) {
  const bool is_zone = IsZone(change.name);
  return FollowZone(lock, Write(lock, change), is_zone);
}

Napi::Value JsWrite(const Info& info) {
  const Argument name(info[0]), value(info[1]);
  const int error = WriteOne(Lock(), {name, value});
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
        !memchr(name.text, '=', name.size) && WriteOne(Lock(), {name.text, value.text}) == 0;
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
    const Lock lock;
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
    const Lock lock;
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
    const Lock lock;
    error = FollowZone(lock, Remove(lock, name, &previous), is_zone);
  }
  return error ? Integer(info.Env(), -error) : ToJs(info.Env(), previous);
}

int ApplyAll(const Lock& lock, const std::vector<Change>& changes, Others others) {
  if (others == Others::kKeep && changes.empty()) return 0;
  if (others == Others::kKeep && changes.size() == 1) return WriteOne(lock, changes[0]);
  bool has_zone = others == Others::kRemove && Get(lock, "TZ");
  for (const Change& change : changes) has_zone |= IsZone(change.name);
  return FollowZone(lock, Apply(lock, changes, others), has_zone);
}

Napi::Value JsApply(const Info& info) {
  const Batch batch(info[0]);
  const Others others = info[1].ToBoolean() ? Others::kRemove : Others::kKeep;
  const int error = ApplyAll(Lock(), batch.changes, others);
  return Integer(info.Env(), -error);
}

Napi::Value JsExchange(const Info& info) {
  const Batch batch(info[0]);
  std::vector<MaybeBytes> previous;
  int error;
  {
    const Lock lock;
    previous = GetMany(lock, batch.changes);
    error = ApplyAll(lock, batch.changes, Others::kKeep);
  }
  return error ? Integer(info.Env(), -error) : ToJsArray(info.Env(), previous);
}

// The maps in this file are never destroyed, as a thread may be using one while the process exits.
auto& last_erasure_by_name = *new std::map<std::string, int64_t>;
int64_t erasures = 0;

Napi::Value JsErase(const Info& info) {
  const Argument name(info[0]);
  const bool is_zone = IsZone(name);
  MaybeBytes previous;
  int error;
  {
    const Lock lock;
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

Napi::Value JsInitialBlock(const Info& info) {
  const MaybeBytes block = InitialBlock(Lock());
  return ToJs(info.Env(), block);
}

// Text that one thread leaves for another.
auto& for_all_threads = *new std::map<std::string, std::string>;

Napi::Value JsSetForAllThreads(const Info& info) {
  const Argument key(info[0]), text(info[1]);
  if (const Lock lock; text) {
    for_all_threads[std::string(key)] = text;
  } else {
    for_all_threads.erase(std::string(key));
  }
  return info.Env().Undefined();
}

Napi::Value JsGetForAllThreads(const Info& info) {
  const std::string key = Bytes(info[0]);
  MaybeBytes text;
  if (const Lock lock; for_all_threads.count(key)) text = for_all_threads[key];
  return ToJs(info.Env(), text);
}

Napi::Value JsIsSecureExecution(const Info& info) {
  return Napi::Boolean::New(info.Env(), IsSecureExecution());
}

Napi::Value JsFoldName(const Info& info) { return ToJs(info.Env(), FoldName(Bytes(info[0]))); }

Napi::Object Init(Napi::Env, Napi::Object exports) {
  ExportBare(exports, "writeAscii", JsWriteAscii);
  Export<JsGet<Get>>(exports, "get");
  Export<JsGet<SecureGet>>(exports, "secureGet");
  Export<JsGetMany>(exports, "getMany");
  Export<JsGetInto>(exports, "getInto");
  Export<JsSnapshot>(exports, "snapshot");
  Export<JsWrite>(exports, "write");
  Export<JsWriteIf>(exports, "writeIf");
  Export<JsRemove>(exports, "remove");
  Export<JsApply>(exports, "apply");
  Export<JsExchange>(exports, "exchange");
  Export<JsSetenv>(exports, "setenv");
  Export<JsErase>(exports, "erase");
  Export<JsLastErasure>(exports, "lastErasure");
  Export<JsInitialBlock>(exports, "initialBlock");
  Export<JsSetForAllThreads>(exports, "setForAllThreads");
  Export<JsGetForAllThreads>(exports, "getForAllThreads");
  Export<JsFoldName>(exports, "foldName");
  Export<JsIsSecureExecution>(exports, "isSecureExecution");
  ExportFastRead(exports);
  ExportLocale(exports);
  ExportRestarting(exports);
  exports["usesHostLock"] = UsesHostLock();
  exports["resetsDates"] = CanResetDateCache();
  return exports;
}

}  // namespace

NODE_API_MODULE(libc_env, Init)

}  // namespace libc_env
