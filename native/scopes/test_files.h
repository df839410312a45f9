// What a test file in a thread sees of the stacks, by rule 8 in stacks.h.
#pragma once

#include "stacks.h"

namespace libc_env {

// Go up the name's stack from this thread's newest layer, or from the bottom if it has none. The
// file sees what the first layer of another file keeps, or else the real variable.
MaybeBytes ValueForThisFile(const Lock&, const char* name);

// Every name for which ValueForThisFile has a value, at one moment: the real names, without those
// that another file has added, and with those that another file has removed.
std::vector<std::string> NamesForThisFile(const Lock&);

// A runner that starts a thread may copy the real environment for it, with other files' layers in
// it. To tell those from what it meant to give, we remember which of the two each entry first was.
void NoteWriteOfTestFile(const Lock&, Change);
void NoteSetByRunner(const Lock&, Change);
bool WasWrittenByTestFile(const Lock&, Change);

}  // namespace libc_env
