// Exports the functions with which JavaScript checks that a cached value is still current. A watch
// is the addon's record of one cached variable, and a ticket is the number that identifies a watch
// (watch.h). src/addon/binding.ts describes each export.
#include "../bridge.h"
#include "watch.h"

namespace libc_env {
namespace {

Watches& WatchesOf(const Info& info) { return *static_cast<Watches*>(info.Data()); }

Napi::Value JsDropWatches(const Info& info) {
  WatchesOf(info).DropAll();
  return info.Env().Undefined();
}

Napi::Value JsWatch(const Info& info) {
  const uint32_t capacity = info[1].IsNumber() ? info[1].As<Napi::Number>().Uint32Value() : 0;
  return Integer(info.Env(), WatchesOf(info).Start(Bytes(info[0]), capacity));
}

// The slow path of JsPoll. Returns undefined if the variable is unchanged, its new value if it has
// changed, null if it has been removed, or false if the watch no longer exists. This function is
// not inlined, so that JsPoll does not pay for the stack frame that exception handling needs.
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

// Runs on every cached read. Fetching an argument through Node-API would take a tenth of this
// function's time, so JavaScript passes the ticket in the typed array `asked` instead.
napi_value JsPoll(napi_env env, napi_callback_info info) {
  void* data;
  if (napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &data) != napi_ok) return nullptr;
  Watches& watches = *static_cast<Watches*>(data);
  const auto ticket = static_cast<int64_t>(*watches.asked);
  Watch* const watch = watches.Find(ticket);
  return watch && watches.NeedsNoUpdate(*watch) ? nullptr : PollUnderLock(env, watches, watch);
}

}  // namespace

void ExportFastRead(Napi::Object exports) {
  const Napi::Env env = exports.Env();
  Watches* const watches = new Watches;
  env.SetInstanceData(watches);
  auto asked = Napi::Float64Array::New(env, 1);
  watches->asked = asked.Data();
  exports["asked"] = asked;
  // This reference is never released. Otherwise the array could be garbage-collected, and JsPoll
  // would read freed memory.
  Napi::Persistent(asked).SuppressDestruct();
  ExportBare(exports, "poll", JsPoll, watches);
  Export<JsWatch>(exports, "watch", watches);
  Export<JsDropWatches>(exports, "dropWatches", watches);
}

}  // namespace libc_env
