// Records which entries libc-env has written to a runtime's copy, and when. A runtime's copy is a
// process.env that Node or Bun made for a thread and that is not the real environment.
//
// Workers started with SHARE_ENV share one such copy. A thread that finds the copy changed uses
// this record to tell the program's writes, which it must pass on to the real environment, from
// libc-env's own updates in another thread. src/copies/runtime-copy.ts has the details, and
// src/copies/binding.ts describes the exports. Only hashes of entries are stored, so the record
// contains no secrets.
#include <string>
#include <unordered_map>

#include "../bridge.h"

namespace libc_env {
namespace {

struct Record {
  int changes_under_way = 0;
  // The value of `changes_made` when a write of this entry last finished.
  int64_t last_change = 0;
};

// The environment lock protects both variables. The map is never destroyed, because another thread
// may still be using it while the process exits.
auto& records = *new std::unordered_map<size_t, Record>;
int64_t changes_made = 0;

// Hashes the text as UTF-8. The conversion replaces a lone surrogate in the same way as the
// runtime's copy does, so an entry has the same hash when it is read back from the copy.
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

// Calls the JavaScript function that makes the change, without holding the lock. If the function
// throws, or the worker is terminated meanwhile, the exception or termination stays pending and
// takes effect on return to JavaScript. EndChange runs in either case.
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
