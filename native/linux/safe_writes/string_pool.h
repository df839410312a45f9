// The pool of "name=value" strings that we put into the environment. Its functions need the lock.
#pragma once

#include "../../environment.h"
#include "entry_list.h"

namespace libc_env {

// "name=value" in memory that is never freed, since getenv may have handed it out. Equal entries
// share one string. It is aligned and padded to whole words, for the fast read to compare. Both
// views must end in a NUL.
char* InternEntry(std::string_view name, NameHash hash, std::string_view value);

// Whether an entry is ours or inherited. Any other is foreign: its owner may have passed it to
// putenv, and may rename or free it.
bool IsPermanent(const char* entry);

}  // namespace libc_env
