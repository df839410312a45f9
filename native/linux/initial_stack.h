// Locates the arguments and the environment that the kernel put on the stack when the program
// started. That memory stays in place until the process ends.
#pragma once

#include <cstdint>

namespace libc_env {

// The addresses of the initial stack's parts, lowest first. All are 0 if the stack was not found.
struct InitialStack {
  // argc, followed by the argv and envp arrays. Equal to `arguments` if the address is unknown.
  uintptr_t start;
  // The argument strings.
  uintptr_t arguments;
  // The environment's "name=value" strings.
  uintptr_t variables;
  uintptr_t end;
  // If false, the range from `variables` to `end` also includes the argument strings.
  bool is_exact;
};

const InitialStack& TheInitialStack();

// Whether the address is in that part of the stack, as the inherited `environ` array and its
// strings are.
bool IsOnInitialStack(const void* address);

}  // namespace libc_env
