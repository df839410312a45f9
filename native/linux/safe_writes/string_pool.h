// The pool of "name=value" strings (entries) that the addon puts into the environment on Linux.
// Callers must hold the environment lock.
#pragma once

#include "../../environment.h"
#include "entry_list.h"

namespace libc_env {

// Returns the string "name=value", in memory that is never freed, because a caller of getenv may
// keep a pointer into it. Equal entries share one string. The string is aligned and padded to whole
// words, so that linux/fast_read/lock_free.cc can compare it a word at a time. Both `name` and
// `value` must be followed by a NUL.
char* InternEntry(std::string_view name, NameHash hash, std::string_view value);

// Whether an entry is never freed, because it is in the pool or was inherited when the process
// started. Any other entry is called a foreign string. Its owner may have passed it to putenv, and
// can then change its name in place, or free it after replacing it.
bool IsPermanent(const char* entry);

}  // namespace libc_env
