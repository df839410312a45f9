// Node-API glue for process.h.
#include "bridge.h"
#include "process.h"

namespace libc_env {
namespace {

std::vector<int> Descriptors(Napi::Value value) {
  const auto array = value.As<Napi::Array>();
  std::vector<int> descriptors;
  for (uint32_t i = 0; i < array.Length(); ++i) descriptors.push_back(array.Get(i).ToNumber());
  return descriptors;
}

Napi::Value JsLaunchArguments(const Info& info) {
  return ToJs(info.Env(), HowLaunched().arguments);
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
  exports["launchPath"] = ToJs(exports.Env(), HowLaunched().path);
  Export<JsLaunchArguments>(exports, "launchArguments");
  Export<JsDrainWrites>(exports, "drainWrites");
  Export<JsExecute>(exports, "execute");
}

}  // namespace libc_env
