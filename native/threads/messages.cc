// Text that one thread leaves for another.
#include <map>

#include "../bridge.h"

namespace libc_env {
namespace {

// Never destroyed, as a thread may be using it while the process exits.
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

}  // namespace

void ExportMessages(Napi::Object exports) {
  Export<JsSetForAllThreads>(exports, "setForAllThreads");
  Export<JsGetForAllThreads>(exports, "getForAllThreads");
}

}  // namespace libc_env
