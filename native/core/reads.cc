// Exports the functions that read the environment to JavaScript. src/addon/binding.ts describes
// each export. Repeated reads of a variable go through fast_read/ instead.
#include "../bridge.h"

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

Napi::Value JsInitialBlock(const Info& info) {
  const MaybeBytes block = InitialBlock(Lock());
  return ToJs(info.Env(), block);
}

Napi::Value JsIsSecureExecution(const Info& info) {
  return Napi::Boolean::New(info.Env(), IsSecureExecution());
}

Napi::Value JsFoldName(const Info& info) { return ToJs(info.Env(), FoldName(Bytes(info[0]))); }

}  // namespace

void ExportReads(Napi::Object exports) {
  Export<JsGet<Get>>(exports, "get");
  Export<JsGet<SecureGet>>(exports, "secureGet");
  Export<JsGetMany>(exports, "getMany");
  Export<JsGetInto>(exports, "getInto");
  Export<JsSnapshot>(exports, "snapshot");
  Export<JsInitialBlock>(exports, "initialBlock");
  Export<JsFoldName>(exports, "foldName");
  Export<JsIsSecureExecution>(exports, "isSecureExecution");
}

}  // namespace libc_env
