// Exports the functions for restarting the program (process.h) to JavaScript.
// src/restart/binding.ts describes each export.
#include "../bridge.h"
#include "process.h"

namespace libc_env {
namespace {

Napi::Value JsHowLaunched(const Info& info) {
  const auto list = [&](const std::vector<int>& numbers) {
    auto array = Napi::Array::New(info.Env());
    for (const int number : numbers) array.Set(array.Length(), number);
    return array;
  };
  auto launch = Napi::Object::New(info.Env());
  launch["commandLine"] = ToJs(info.Env(), HowLaunched().arguments);
  launch["isThroughLoader"] = HowLaunched().is_through_loader;
  launch["open"] = list(HowLaunched().open_descriptors);
  launch["inheritable"] = list(HowLaunched().inheritable_descriptors);
  return launch;
}

Napi::Value JsDrainWrites(const Info& info) {
  uv_loop_s* loop;
  Check(info.Env(), napi_get_uv_event_loop(info.Env(), &loop));
  DrainWrites(loop, Descriptors(info[0]));
  return info.Env().Undefined();
}

Napi::Value JsExecute(const Info& info) {
  Program program = {Bytes(info[0]), Bytes(info[1]), Bytes(info[2]), Descriptors(info[3]),
                     Descriptors(info[4])};
  return Integer(info.Env(), -Execute(program));
}

}  // namespace

void ExportRestarting(Napi::Object exports) {
  Export<JsHowLaunched>(exports, "howLaunched");
  Export<JsDrainWrites>(exports, "drainWrites");
  Export<JsExecute>(exports, "execute");
}

}  // namespace libc_env
