// Node-API glue; src/binding.ts describes each function. Bytes cross as Latin-1
// strings, and a failure is returned as a negative errno. JavaScript values are
// read before the lock is taken and made after it is released.
#include <napi.h>

#include <cerrno>
#include <new>

#include "environment.h"
#include "watch.h"

namespace libc_env {
namespace {

using Info = Napi::CallbackInfo;
using MaybeBytes = std::optional<std::string>;

void Check(napi_env env, napi_status status) {
  if (status != napi_ok) throw Napi::Error::New(env);
}

std::string Bytes(Napi::Value value) {
  // Most strings are short, and then one call is enough.
  char head[128];
  size_t size;
  Check(value.Env(), napi_get_value_string_latin1(value.Env(), value, head, sizeof head, &size));
  if (size < sizeof head - 1) return {head, size};
  Check(value.Env(), napi_get_value_string_latin1(value.Env(), value, nullptr, 0, &size));
  std::string bytes(size, '\0');
  Check(value.Env(), napi_get_value_string_latin1(value.Env(), value, &bytes[0], size + 1, &size));
  return bytes;
}

MaybeBytes OptionalBytes(Napi::Value value) {
  return value.IsUndefined() ? MaybeBytes() : Bytes(value);
}

MaybeBytes Copy(const char* value) { return value ? MaybeBytes(value) : std::nullopt; }

const char* Pointer(const MaybeBytes& bytes) { return bytes ? bytes->c_str() : nullptr; }

Napi::Value ToJs(Napi::Env env, std::optional<std::string_view> bytes) {
  if (!bytes) return env.Undefined();
  napi_value text;
  Check(env, napi_create_string_latin1(env, bytes->data(), bytes->size(), &text));
  return {env, text};
}

Napi::Value Integer(Napi::Env env, int64_t number) {
  napi_value value;
  Check(env, napi_create_int64(env, number, &value));
  return {env, value};
}

Watches& WatchesOf(const Info& info) { return *static_cast<Watches*>(info.Data()); }

template <const char* (*Read)(const Lock&, const char*)>
Napi::Value JsGet(const Info& info) {
  const std::string name = Bytes(info[0]);
  const MaybeBytes value = Copy(Read(Lock(), name.c_str()));
  return ToJs(info.Env(), value);
}

Napi::Value JsGetInto(const Info& info) {
  const std::string name = Bytes(info[0]);
  size_t size;
  void* data;
  Check(info.Env(),
        napi_get_typedarray_info(info.Env(), info[1], nullptr, &size, &data, nullptr, nullptr));
  const auto length = GetInto(Lock(), name.c_str(), static_cast<char*>(data), size);
  return length ? Integer(info.Env(), static_cast<int64_t>(*length)) : info.Env().Undefined();
}

Napi::Value JsSnapshot(const Info& info) {
  const std::string block = Snapshot(Lock());
  return ToJs(info.Env(), block);
}

Napi::Value JsWrite(const Info& info) {
  const std::string name = Bytes(info[0]);
  const MaybeBytes value = OptionalBytes(info[1]);
  const int error = Write(Lock(), {name.c_str(), Pointer(value)});
  return Integer(info.Env(), -error);
}

Napi::Value JsWriteIf(const Info& info) {
  const std::string name = Bytes(info[0]);
  const MaybeBytes value = OptionalBytes(info[1]);
  const MaybeBytes expected = OptionalBytes(info[2]);
  int result = 1;
  if (const Lock lock; Copy(Get(lock, name.c_str())) == expected) {
    result = -Write(lock, {name.c_str(), Pointer(value)});
  }
  return Integer(info.Env(), result);
}

// Cuts "name=value\0name\0..." into changes that point into it.
std::vector<Change> SplitBatch(std::string& batch) {
  std::vector<Change> changes;
  for (size_t at = 0; at < batch.size();) {
    char* const name = &batch[at];
    at += strlen(name) + 1;
    char* const equals = strchr(name, '=');
    if (equals) *equals = '\0';
    changes.push_back({name, equals ? equals + 1 : nullptr});
  }
  return changes;
}

Napi::Value JsApply(const Info& info) {
  std::string batch = Bytes(info[0]);
  const std::vector<Change> changes = SplitBatch(batch);
  const Others others = info[1].ToBoolean() ? Others::kRemove : Others::kKeep;
  std::string before;
  int error;
  {
    const Lock lock;
    before = Snapshot(lock);
    const bool single = changes.size() == 1 && others == Others::kKeep;
    error = single ? Write(lock, changes[0]) : Apply(lock, changes, others);
  }
  return error ? Integer(info.Env(), -error) : ToJs(info.Env(), before);
}

Napi::Value JsWipe(const Info& info) {
  const std::string name = Bytes(info[0]);
  WipeInherited(Lock(), name.c_str());
  WatchesOf(info).DropAll();
  return info.Env().Undefined();
}

Napi::Value JsReloadTimeZone(const Info& info) {
  const bool redetect = info[0].ToBoolean();
  bool moved;
  {
    const Lock lock;
    ReloadTimeZone(lock);
    moved = ResetDateCache(lock, redetect);
  }
  return Napi::Boolean::New(info.Env(), moved);
}

Napi::Value JsIsSecureExecution(const Info& info) {
  return Napi::Boolean::New(info.Env(), IsSecureExecution());
}

Napi::Value JsFoldName(const Info& info) { return ToJs(info.Env(), FoldName(Bytes(info[0]))); }

Napi::Value JsWatch(const Info& info) {
  return Integer(info.Env(), WatchesOf(info).Start(Bytes(info[0])));
}

// The hot path, in plain Node-API: Napi::CallbackInfo would fetch six arguments.
napi_value JsPoll(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value argument, answer = nullptr;
  void* data;
  int64_t ticket = 0;
  if (napi_get_cb_info(env, info, &count, &argument, nullptr, &data) != napi_ok) return nullptr;
  napi_get_value_int64(env, argument, &ticket);
  Watches& watches = *static_cast<Watches*>(data);
  Watch* const watch = watches.Find(ticket);
  try {
    if (watch && !watches.Update(Lock(), *watch)) return nullptr;
  } catch (const std::bad_alloc&) {
    Watches::Drop(*watch);
  }
  if (watch && watch->ticket == ticket) {
    const size_t start = watch->name.size() + 1;
    const std::string& entry = watch->entry;
    const napi_status status =
        entry.empty()
            ? napi_get_null(env, &answer)
            : napi_create_string_latin1(env, &entry[start], entry.size() - start, &answer);
    if (status != napi_ok || entry.size() > Watches::kLargestEntry) Watches::Drop(*watch);
    if (status == napi_ok) return answer;
  }
  napi_get_boolean(env, false, &answer);
  return answer;
}

template <Napi::Value (*Body)(const Info&)>
Napi::Value ReportingEnomem(const Info& info) {
  try {
    return Body(info);
  } catch (const std::bad_alloc&) {
    return Integer(info.Env(), -ENOMEM);
  }
}

template <Napi::Value (*Body)(const Info&)>
void Export(Napi::Object exports, const char* name, Watches* watches = nullptr) {
  exports[name] = Napi::Function::New<ReportingEnomem<Body>>(exports.Env(), name, watches);
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  Watches* const watches = new Watches;
  env.SetInstanceData(watches);
  napi_value poll;
  Check(env, napi_create_function(env, "poll", NAPI_AUTO_LENGTH, JsPoll, watches, &poll));
  exports["poll"] = poll;
  Export<JsWatch>(exports, "watch", watches);
  Export<JsWipe>(exports, "wipe", watches);
  Export<JsGet<Get>>(exports, "get");
  Export<JsGet<SecureGet>>(exports, "secureGet");
  Export<JsGetInto>(exports, "getInto");
  Export<JsSnapshot>(exports, "snapshot");
  Export<JsWrite>(exports, "write");
  Export<JsWriteIf>(exports, "writeIf");
  Export<JsApply>(exports, "apply");
  Export<JsReloadTimeZone>(exports, "reloadTimeZone");
  Export<JsFoldName>(exports, "foldName");
  Export<JsIsSecureExecution>(exports, "isSecureExecution");
  exports["usesHostLock"] = UsesHostLock();
  return exports;
}

}  // namespace

NODE_API_MODULE(libc_env, Init)

}  // namespace libc_env
