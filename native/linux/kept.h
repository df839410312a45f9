// The strings that we put into the environment. Needs the lock.
#pragma once

#include "../environment.h"

namespace libc_env {

// "name=value" in memory that is never freed, since getenv may have handed it out. Equal entries
// share one string. It starts a word and has its last word to itself.
char* KeepForever(Change change);

// Whether an entry is ours or inherited. Any other may have been lent by putenv, and its owner may
// rename or free it.
bool IsPermanent(const char* entry);

}  // namespace libc_env
