// Keeps Jest or Vitest test files that run side by side in worker threads from seeing each other's
// writes in process.env, although they share one real environment. Each file's writes are layers on
// the variables' undo stacks, and a layer keeps the value that it replaced (rules 1 and 8 in
// stacks.h).
#pragma once

#include "stacks.h"

namespace libc_env {

// Returns the variable's value without the writes of other threads' test files. The search goes up
// the variable's stack from the calling thread's newest layer, or from the bottom if the thread has
// none. The result is the value kept by the first layer of another test file, or the real value if
// there is no such layer.
MaybeBytes ValueForThisFile(const Lock&, const char* name);

// Returns every name for which ValueForThisFile has a value, as of one moment: the real names,
// without those that another test file has added, and with those that another test file has
// removed. In a thread that is not running a test file, returns the real names.
std::vector<std::string> NamesForThisFile(const Lock&);

// When a test runner starts a thread, it may give the thread a copy of the real environment, which
// includes what running test files have written. Those leaked values must be told apart from values
// that the runner set on purpose. So these functions remember, for each pair of name and value,
// whether a test file or the runner was the first to set it.
void NoteWriteOfTestFile(const Lock&, Change);
void NoteSetByRunner(const Lock&, Change);
bool WasWrittenByTestFile(const Lock&, Change);

}  // namespace libc_env
