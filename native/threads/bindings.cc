// Exports the functions by which threads coordinate: pausing other threads' writes (write_pause.h),
// and leaving text for other threads to read. Also installs the guard of copy_guard.h when the
// addon loads. src/copies/write-pause.ts and src/addon/binding.ts describe the exports.
#include <map>

#include "../bridge.h"
#include "copy_guard.h"
#include "write_pause.h"

namespace libc_env {
namespace {

struct SharedText {
  std::string text;
  // Identifies the thread that stored the text.
  napi_env owner;
};

// Texts that any thread can read, by key. The environment lock protects the map. It is never
// destroyed, because another thread may still be using it while the process exits.
auto& for_all_threads = *new std::map<std::string, SharedText>;

Napi::Value JsSetForAllThreads(const Info& info) {
  const Argument key(info[0]);
  const Argument text(info[1]);
  if (const Lock lock; text) {
    for_all_threads[std::string(key)] = {std::string(text), info.Env()};
  } else {
    for_all_threads.erase(std::string(key));
  }
  return info.Env().Undefined();
}

Napi::Value JsGetForAllThreads(const Info& info) {
  const std::string key = Bytes(info[0]);
  MaybeBytes text;
  if (const Lock lock; for_all_threads.count(key)) text = for_all_threads[key].text;
  return ToJs(info.Env(), text);
}

// A cleanup hook that removes an exiting thread's texts. JavaScript cannot do this, because a
// terminated worker runs no more JavaScript.
void RemoveTextsOf(void* owner) {
  const Lock lock;
  for (auto item = for_all_threads.begin(); item != for_all_threads.end();) {
    item = item->second.owner == owner ? for_all_threads.erase(item) : std::next(item);
  }
}

// Calls a JavaScript function while other threads' writes wait. If the function throws, or the
// worker is terminated meanwhile, the exception or termination stays pending and takes effect on
// return to JavaScript. The write pause ends in either case.
napi_value JsWithWritesPaused(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value callback;
  napi_value receiver;
  if (napi_get_cb_info(env, info, &count, &callback, &receiver, nullptr) != napi_ok) return nullptr;
  const WritePause pause;
  napi_value result;
  return napi_call_function(env, receiver, callback, 0, nullptr, &result) == napi_ok ? result
                                                                                     : nullptr;
}

Napi::Value JsWaitForWritePause(const Info& info) {
  // Acquiring a WriteLock waits for another thread's write pause to end.
  const WriteLock lock;
  return info.Env().Undefined();
}

// Tries to install the guard of copy_guard.h. Returns whether the guard is now installed, by this
// call or by an earlier call in any thread.
bool GuardCopies(Napi::Env env) {
  if (!KeepAddonLoaded()) return false;
  const uint32_t node_major_version = Napi::VersionManagement::GetNodeVersion(env)->major;
  const Lock lock;
  InstallCopyGuard(lock, node_major_version);
  return IsCopyGuardInstalled(lock);
}

}  // namespace

void ExportThreads(Napi::Object exports) {
  const napi_env env = exports.Env();
  Check(env, napi_add_env_cleanup_hook(env, RemoveTextsOf, env));
  exports["guardsCopies"] = GuardCopies(exports.Env());
  ExportBare(exports, "withWritesPaused", JsWithWritesPaused);
  Export<JsWaitForWritePause>(exports, "waitForWritePause");
  Export<JsSetForAllThreads>(exports, "setForAllThreads");
  Export<JsGetForAllThreads>(exports, "getForAllThreads");
}

}  // namespace libc_env
