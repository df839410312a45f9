// Node-API glue; src/addon/binding.ts describes each function. JavaScript values are read before
// the lock is taken and made after it is released.
#include <map>

#include "bridge.h"
#include "plain_text.h"
#include "watch.h"

namespace libc_env {
namespace {

Watches& WatchesOf(const Info& info) { return *static_cast<Watches*>(info.Data()); }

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

// In the write's own call: JavaScript could run out of stack before it had made a second one.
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

napi_value JsWritePlain(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value arguments[2], declined;
  PlainText name, value;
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

Napi::Value JsWipe(const Info& info) {
  const Argument name(info[0]);
  WipeInherited(Lock(), name);
  WatchesOf(info).DropAll();
  return info.Env().Undefined();
}

Napi::Value JsStartingBlock(const Info& info) {
  const MaybeBytes block = StartingBlock(Lock());
  return ToJs(info.Env(), block);
}

// Never destroyed, as another thread may be using it while the process exits.
auto& notes = *new std::map<std::string, std::string>;

Napi::Value JsLeaveNote(const Info& info) {
  const Argument key(info[0]), text(info[1]);
  if (const Lock lock; text) {
    notes[std::string(key)] = text;
  } else {
    notes.erase(std::string(key));
  }
  return info.Env().Undefined();
}

Napi::Value JsReadNote(const Info& info) {
  const std::string key = Bytes(info[0]);
  MaybeBytes text;
  if (const Lock lock; notes.count(key)) text = notes[key];
  return ToJs(info.Env(), text);
}

Napi::Value JsIsSecureExecution(const Info& info) {
  return Napi::Boolean::New(info.Env(), IsSecureExecution());
}

Napi::Value JsFoldName(const Info& info) { return ToJs(info.Env(), FoldName(Bytes(info[0]))); }

Napi::Value JsWatch(const Info& info) {
  const uint32_t capacity = info[1].IsNumber() ? info[1].As<Napi::Number>().Uint32Value() : 0;
  return Integer(info.Env(), WatchesOf(info).Start(Bytes(info[0]), capacity));
}

// Apart from JsPoll, which then needs no frame for exceptions.
[[gnu::noinline]] napi_value PollUnderLock(napi_env env, Watches& watches, Watch* watch) {
  napi_value answer = nullptr;
  try {
    if (watch && !watches.Update(Lock(), *watch)) return nullptr;
  } catch (const std::bad_alloc&) {
    Watches::Drop(*watch);
  }
  if (watch && watch->ticket != 0) {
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

// The hot path. Fetching an argument would take a tenth of its time, so the ticket comes through
// shared memory.
napi_value JsPoll(napi_env env, napi_callback_info info) {
  void* data;
  if (napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &data) != napi_ok) return nullptr;
  Watches& watches = *static_cast<Watches*>(data);
  const auto ticket = static_cast<int64_t>(*watches.asked);
  Watch* const watch = watches.Find(ticket);
  return watch && watches.NeedsNoUpdate(*watch) ? nullptr : PollUnderLock(env, watches, watch);
}

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  Watches* const watches = new Watches;
  env.SetInstanceData(watches);
  auto asked = Napi::Float64Array::New(env, 1);
  watches->asked = asked.Data();
  exports["asked"] = asked;
  // Or a program that dropped the array would leave us reading freed memory.
  Napi::Persistent(asked).SuppressDestruct();
  ExportBare(exports, "poll", JsPoll, watches);
  ExportBare(exports, "writePlain", JsWritePlain);
  Export<JsWatch>(exports, "watch", watches);
  Export<JsWipe>(exports, "wipe", watches);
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
  Export<JsStartingBlock>(exports, "startingBlock");
  Export<JsLeaveNote>(exports, "leaveNote");
  Export<JsReadNote>(exports, "readNote");
  Export<JsFoldName>(exports, "foldName");
  Export<JsIsSecureExecution>(exports, "isSecureExecution");
  ExportRestarting(exports);
  exports["usesHostLock"] = UsesHostLock();
  exports["resetsDates"] = CanResetDateCache();
  return exports;
}

}  // namespace

NODE_API_MODULE(libc_env, Init)

}  // namespace libc_env
