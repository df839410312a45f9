// Exports the functions of test_files.h to JavaScript. src/test-files/binding.ts describes each
// export.
#include "../bridge.h"
#include "../host.h"
#include "test_files.h"

namespace libc_env {
namespace {

void SetRunsTestFile(const Lock& lock, bool runs) {
  ThisThread(lock).runs_test_file = runs;
  // This thread's Date may have cached a time zone that was set by a test file that has since
  // ended, in this thread or in another.
  ResetDateCache(lock, false);
}

Napi::Value JsSetRunsTestFile(const Info& info) {
  const bool runs = info[0].ToBoolean();
  SetRunsTestFile(Lock(), runs);
  return info.Env().Undefined();
}

Napi::Value JsGetForThisFile(const Info& info) {
  const Argument name(info[0]);
  const MaybeBytes value = ValueForThisFile(Lock(), name);
  return ToJs(info.Env(), value);
}

Napi::Value JsNamesForThisFile(const Info& info) {
  const std::vector<std::string> names = NamesForThisFile(Lock());
  std::string block;
  for (const std::string& name : names) block.append(name).push_back('\0');
  return ToJs(info.Env(), block);
}

Napi::Value JsNoteSetByRunner(const Info& info) {
  const Batch batch(info[0]);
  for (const Change& change : batch.changes) NoteSetByRunner(Lock(), change);
  return info.Env().Undefined();
}

Napi::Value JsWasWrittenByTestFile(const Info& info) {
  const Argument name(info[0]);
  const Argument value(info[1]);
  const bool was_written = WasWrittenByTestFile(Lock(), {name, value});
  return Napi::Boolean::New(info.Env(), was_written);
}

}  // namespace

void ExportTestFiles(Napi::Object exports) {
  Export<JsSetRunsTestFile>(exports, "setRunsTestFile");
  Export<JsGetForThisFile>(exports, "getForThisFile");
  Export<JsNamesForThisFile>(exports, "namesForThisFile");
  Export<JsNoteSetByRunner>(exports, "noteSetByRunner");
  Export<JsWasWrittenByTestFile>(exports, "wasWrittenByTestFile");
}

}  // namespace libc_env
