// The strings that we put into the environment. Needs the lock.
#pragma once

#include "../environment.h"
#include "sequence.h"

namespace libc_env {

// "name=value" in memory that is never freed, since getenv may have handed it out. Equal entries
// share one string. It starts a word and has its last word to itself. Both views must end in a NUL.
char* KeepForever(std::string_view name, NameHash hash, std::string_view value);

// Whether an entry is ours or inherited. Any other may have been lent by putenv, and its owner may
// rename or free it.
bool IsPermanent(const char* entry);

}  // namespace libc_env
