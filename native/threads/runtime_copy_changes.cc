// Remembers what we have put into the runtime's own copies of the environment, for
// src/copies/runtime-copy.ts, which says why. It keeps hashes, and so no secret.
#include <string>
#include <unordered_map>

#include "../bridge.h"

namespace libc_env {
namespace {

struct Record {
  int changes_under_way = 0;
  int64_t last_change = 0;
};

// The lock guards both. The map is never destroyed, as a thread may use it while the process exits.
auto& records = *new std::unordered_map<size_t, Record>;
int64_t changes_made = 0;

// As UTF-8, which garbles a lone surrogate just as the runtime's copy does.
size_t HashOf(Napi::Value text) {
  return std::hash<std::string>()(text.As<Napi::String>().Utf8Value());
}

Record& BeginChange(const Lock&, size_t hash) {
  Record& record = records[hash];
  ++record.changes_under_way;
  return record;
}

void EndChange(const Lock&, Record& record) {
  --record.changes_under_way;
  ++changes_made;
  record.last_change = changes_made;
}

// Whatever the callback throws stays pending, and so does the end of a thread that is terminated.
Napi::Value JsChangeRuntimeCopy(const Info& info) {
  const size_t hash = HashOf(info[0]);
  Record& record = BeginChange(Lock(), hash);
  napi_value result = nullptr;
  napi_call_function(info.Env(), info.This(), info[1], 0, nullptr, &result);
  EndChange(Lock(), record);
  return {info.Env(), result};
}

Napi::Value JsWasPutSince(const Info& info) {
  const size_t hash = HashOf(info[0]);
  const int64_t since = info[1].As<Napi::Number>().Int64Value();
  Record record;
  if (const Lock lock; records.count(hash)) record = records[hash];
  return Napi::Boolean::New(info.Env(), record.changes_under_way > 0 || record.last_change > since);
}

int64_t ChangesMade(const Lock&) { return changes_made; }

Napi::Value JsRuntimeCopyClock(const Info& info) {
  const int64_t now = ChangesMade(Lock());
  return Integer(info.Env(), now);
}

}  // namespace

void ExportRuntimeCopyChanges(Napi::Object exports) {
  Export<JsChangeRuntimeCopy>(exports, "changeRuntimeCopy");
  Export<JsWasPutSince>(exports, "wasPutSince");
  Export<JsRuntimeCopyClock>(exports, "runtimeCopyClock");
}

}  // namespace libc_env
