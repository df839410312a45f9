// What the kernel put on the stack at exec, where it stays for good. Linux only.
#pragma once

namespace libc_env {

// Whether this points into the inherited array or its strings.
bool IsInherited(const void* address);

}  // namespace libc_env
