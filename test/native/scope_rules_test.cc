// The rules of native/scopes/stacks.h, one case at a time. This is built with the back end of macOS
// and the BSDs, whose writes go through a setenv that a case can count or make fail.
// scope_rules_test CASE...
#include <dlfcn.h>

#include <cerrno>
#include <set>
#include <utility>

#include "../../native/scopes/checkpoints.h"
#include "../../native/scopes/test_files.h"
#include "checks.h"

using namespace libc_env;

namespace {

int setenv_calls = 0;
// How many of the next calls of setenv fail with ENOMEM.
int setenv_failures = 0;

// Stands for a thread, so that the steps of several threads can be put into any order.
class Actor {
 public:
  template <typename Step>
  auto Do(Step step) {
    struct Turn {
      Thread*& record;
      ~Turn() { std::swap(this_thread, record); }
    } turn{record_};
    std::swap(this_thread, record_);
    return step();
  }

  Checkpoint TakeCheckpoint() {
    return Do([&] { return libc_env::TakeCheckpoint(Lock(), false); });
  }

  void SetRunsTestFile(bool runs) {
    Do([&] { ThisThread(Lock()).runs_test_file = runs; });
  }

  void BeginTestFile() {
    SetRunsTestFile(true);
    TakeCheckpoint();
  }

  Time BeginScope(const char* name, const char* value) {
    return Do([&] { return Begin({{name, value}}); });
  }

  void Write(const char* name, const char* value) {
    Expect(Do([&] { return LayeredWrite({name, value}); }) == 0, "a write succeeds");
  }

  void Exit() {
    Do([] { EndThread(WriteLock()); });
  }

 private:
  Thread* record_ = nullptr;
};

// Steps that no Actor takes are the main thread's.
Checkpoint TakeMainCheckpoint() { return TakeCheckpoint(Lock(), true); }

int TryRestore(const Checkpoint& checkpoint) {
  std::string names;
  return RestoreCheckpoint(WriteLock(), checkpoint, names);
}

void Restore(const Checkpoint& checkpoint) {
  Expect(TryRestore(checkpoint) == 0, "a checkpoint is restored");
}

int LayeredApply(const std::vector<Change>& changes, Others others) {
  const WriteLock lock;
  return AsLayers(lock, changes, others, [&] { return Apply(lock, changes, others); });
}

using Names = std::multiset<std::string>;

Names NamesIn(const Checkpoint& checkpoint) {
  Names names;
  for (const SavedLayer& layer : checkpoint.layers) names.insert(layer.name);
  return names;
}

Variables SeenByThisFile() {
  Variables seen;
  for (const std::string& name : NamesForThisFile(Lock())) {
    const MaybeBytes value = ValueForThisFile(Lock(), name.c_str());
    Expect(value.has_value(), "a name that is listed has a value");
    Expect(seen.emplace(name, *value).second, "a name is listed once");
  }
  return seen;
}

Names ListedForThisThread() {
  const std::vector<std::string> names = NamesForThisFile(Lock());
  return {names.begin(), names.end()};
}

void FilesSideBySide() {
  Replace({{"CHANGED", "old"}, {"REMOVED", "old"}, {"OWN", "old"}, {"SCOPED", "old"}});
  Actor file;
  Actor neighbour;
  Actor worker;
  file.BeginTestFile();
  neighbour.BeginTestFile();
  neighbour.Write("CHANGED", "new");
  neighbour.Write("REMOVED", nullptr);
  neighbour.Write("ADDED", "new");
  neighbour.Write("BRIEF", "new");
  neighbour.Write("BRIEF", nullptr);
  file.Write("OWN", nullptr);
  worker.BeginScope("SCOPED", "new");

  const Variables for_file = {{"CHANGED", "old"}, {"REMOVED", "old"}, {"SCOPED", "new"}};
  Expect(file.Do(SeenByThisFile) == for_file, "a file sees all writes but those of other files");
  const Names real = {"ADDED", "CHANGED", "SCOPED"};
  Expect(worker.Do(ListedForThisThread) == real, "a worker that runs no file has the real names");
  Expect(ListedForThisThread() == real, "so has a thread that has never used a scope");
}

void WritesOfFiles() {
  Replace({{"A", "old"}, {"B", "old"}});
  Actor file;
  file.BeginTestFile();
  file.BeginScope("SCOPED", "1");
  file.Do([] { return LayeredApply({{"A", "new"}}, Others::kRemove); });
  const auto was_written = [](Change change) { return WasWrittenByTestFile(Lock(), change); };
  Expect(was_written({"SCOPED", "1"}), "a scope's value is the file's");
  Expect(was_written({"A", "new"}) && was_written({"B", nullptr}), "so is all that it replaced");
  Expect(!was_written({"A", "other"}) && !was_written({"A", nullptr}), "another change is not");
  file.Exit();
  Expect(Live() == Variables{{"A", "old"}, {"B", "old"}}, "a file's writes end with its thread");
}

void WhatCheckpointsHold() {
  Replace({});
  Actor worker;
  Actor file;
  worker.TakeCheckpoint();
  const Checkpoint earlier = TakeMainCheckpoint();
  worker.Write("UNDONE", "1");
  Restore(earlier);
  worker.Do([] { return LayeredApply({{"PLAIN", "1"}, {"PLAIN", "2"}}, Others::kKeep); });
  worker.Write("PLAIN", "3");
  worker.BeginScope("SCOPED", "1");
  file.BeginTestFile();
  file.Write("OF_FILE", "1");
  Begin({{"OF_MAIN", "1"}});

  Expect(NamesIn(TakeMainCheckpoint()) == Names{"OF_MAIN", "PLAIN"},
         "of other threads' layers, the main thread saves only those that may be committed");
  Expect(NamesIn(file.TakeCheckpoint()) == Names{"OF_FILE"}, "a worker saves only its own layers");
}

void WorkerRestoresOnlyItsOwn() {
  Replace({});
  Actor worker;
  Actor other;
  other.TakeCheckpoint();
  other.Write("UNTOUCHED", "of other");
  worker.BeginScope("UNTOUCHED", "scoped");
  const Checkpoint saved = worker.TakeCheckpoint();
  Set("UNTOUCHED", "of main");
  worker.Write("BOTH", "of worker");
  other.Write("BOTH", "of other");
  worker.Do([&] { Restore(saved); });
  other.Exit();
  Expect(Live() == Variables{{"UNTOUCHED", "of main"}, {"BOTH", "of other"}},
         "other threads' writes stay");
}

void MainUndoesLaterLayer() {
  Replace({{"A", "old"}});
  Actor worker;
  worker.TakeCheckpoint();
  const Checkpoint saved = TakeMainCheckpoint();
  worker.Write("A", "old");
  Restore(saved);
  Set("A", "over the worker's layer");
  worker.Exit();
  Expect(Live() == Variables{{"A", "old"}}, "the layer is undone although it changed no value");
}

void RestoringWritesDifferences() {
  Replace({{"A", "1"}});
  Begin({{"A", "1234"}});
  const Checkpoint cut = TakeMainCheckpoint();
  // The saved base is "A=1\0", so restoring looks at only four bytes of each value.
  Set("A", "12345");
  Restore(cut);
  Expect(Live() == Variables{{"A", "1234"}}, "a value that only begins alike is restored");

  Set("A", "2");
  const Checkpoint unchanged = TakeMainCheckpoint();
  setenv_calls = 0;
  std::string names;
  Expect(RestoreCheckpoint(WriteLock(), unchanged, names) == 0, "a checkpoint is restored");
  Expect(setenv_calls == 0, "a value that is unchanged is not written");
  Expect(names.find("TZ") == std::string::npos, "without V8, TZ is left to JavaScript");
}

void ErasedStaysErased() {
  Replace({{"TOKEN", "secret"}});
  const Checkpoint saved = TakeMainCheckpoint();
  Set("TOKEN", nullptr);
  const Time scope = Begin({{"TOKEN", "scoped"}});
  Stack& stack = StackFor(Lock(), "TOKEN");
  EmptyLayers(Lock(), stack);
  Expect(EndScope(WriteLock(), scope) == 0, "a scope ends");
  Set("TOKEN", "secret");
  Restore(saved);
  Expect(Live().empty(), "an erased variable is removed, even if it has its old value again");
}

void ExitBetweenOthers() {
  Replace({{"ABOVE", "0"}, {"BELOW", "0"}});
  Actor worker;
  Actor other;
  other.BeginScope("BELOW", "of other");
  worker.BeginScope("BELOW", "of worker");
  worker.BeginScope("ABOVE", "of worker");
  other.BeginScope("ABOVE", "of other");
  worker.Exit();
  Expect(Live() == Variables{{"ABOVE", "of other"}, {"BELOW", "of other"}},
         "another thread's scopes outlast the worker's");

  const auto removes_any = [] { return EndOfThreadRemovesAny(Lock()); };
  Expect(!other.Do(removes_any), "ending scopes that change values removes nothing");
  other.BeginScope("ADDED", "1");
  Expect(other.Do(removes_any), "ending a scope that adds a variable removes it");
}

void ThreadWithoutRecord() {
  Expect(!IsLive(Lock(), 1), "it has no scopes");
  Expect(!EndOfThreadRemovesAny(Lock()), "its end removes nothing");
  EndThread(WriteLock());
  Expect(AllThreads(Lock()).empty(), "and leaves no record");
}

void FailedEnd() {
  Replace({{"A", "old"}});
  const Time first = Begin({{"A", "scoped"}});
  setenv_failures = 1;
  Expect(EndScope(WriteLock(), first) == 0, "the reserve pays for a second attempt");

  const Time second = Begin({{"A", "scoped"}});
  setenv_failures = 2;
  Expect(EndScope(WriteLock(), second) == ENOMEM, "there is no third attempt");
  Expect(IsLive(Lock(), second) && Live().at("A") == "scoped", "the scope is still open");
  Expect(EndScope(WriteLock(), second) == 0 && Live().at("A") == "old", "and can end later");
}

void FailedWrites() {
  Replace({{"A", "old"}, {"B", "old"}});
  const Checkpoint saved = TakeCheckpoint(Lock(), false);
  setenv_failures = 1;
  Expect(LayeredWrite({"A", "refused"}) == ENOMEM, "a write fails");
  Set("A", "of native code");
  Expect(LayeredWrite({"B", "new"}) == 0, "a write succeeds");

  setenv_failures = 1;
  Expect(TryRestore(saved) == ENOMEM && Live().at("B") == "new", "restoring changes nothing");
  Restore(saved);
  Expect(Live() == Variables{{"A", "of native code"}, {"B", "old"}},
         "restoring again undoes only the write that succeeded");
}

}  // namespace

extern "C" int setenv(const char* name, const char* value, int overwrite) noexcept {
  ++setenv_calls;
  if (setenv_failures > 0) {
    --setenv_failures;
    errno = ENOMEM;
    return -1;
  }
  return reinterpret_cast<decltype(&setenv)>(dlsym(RTLD_NEXT, "setenv"))(name, value, overwrite);
}

int main(int argc, char** argv) {
  const std::map<std::string, void (*)()> cases = {
      {"files-side-by-side", FilesSideBySide},
      {"writes-of-files", WritesOfFiles},
      {"what-checkpoints-hold", WhatCheckpointsHold},
      {"worker-restores", WorkerRestoresOnlyItsOwn},
      {"main-undoes", MainUndoesLaterLayer},
      {"differences", RestoringWritesDifferences},
      {"erased", ErasedStaysErased},
      {"exit", ExitBetweenOthers},
      {"no-record", ThreadWithoutRecord},
      {"failed-end", FailedEnd},
      {"failed-writes", FailedWrites},
  };
  for (int i = 1; i < argc; ++i) {
    cases.at(argv[i])();
    printf("ok %s\n", argv[i]);
  }
}
