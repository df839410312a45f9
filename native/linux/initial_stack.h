// What the kernel put on the stack when the program started, where it stays for good.
#pragma once

#include <cstdint>

namespace libc_env {

// The addresses of its parts, lowest first. All are 0 if it could not be found.
struct InitialStack {
  uintptr_t start;      // argc and the pointer arrays; the same as `arguments` if that is unknown
  uintptr_t arguments;  // the argument strings
  uintptr_t variables;  // the environment's strings
  uintptr_t end;
  bool is_exact;  // if not, `variables` takes in the arguments too
};

const InitialStack& TheInitialStack();

// Whether this points into the inherited array or its strings.
bool IsOnInitialStack(const void* address);

}  // namespace libc_env
