// Declares the system-specific functions with which `restartWith` starts the program again in a
// changed environment.
#pragma once

#include <cstring>
#include <string>
#include <vector>

namespace libc_env {

// How the process was started, as observed when the addon loaded. Only Linux provides this; on
// other systems all fields are empty or false.
struct Launch {
  // The command line, with a NUL after each argument.
  std::string arguments;
  // Whether the dynamic loader was run explicitly, as in `ld-linux.so node app.js`.
  bool is_through_loader = false;
  // The open file descriptors other than stdin, stdout and stderr.
  std::vector<int> open_descriptors;
  // The subset of `open_descriptors` that did not have the close-on-exec flag.
  std::vector<int> inheritable_descriptors;
};
const Launch& HowLaunched();

struct Program {
  std::string path;
  // The command line and the "name=value" entries of the environment, with a NUL after each string.
  std::string arguments;
  std::string entries;
  // The file descriptors that the new program must inherit, and those that it must not.
  std::vector<int> passed_descriptors;
  std::vector<int> closed_descriptors;
};

// Returns pointers to the NUL-terminated strings in `block`, followed by a null, as execve expects.
inline std::vector<char*> Split(std::string& block) {
  std::vector<char*> strings;
  for (size_t at = 0; at < block.size(); at += strlen(&block[at]) + 1) {
    strings.push_back(&block[at]);
  }
  strings.push_back(nullptr);
  return strings;
}

// Replaces the running program with `program`. Returns only on failure, with an errno, after
// undoing its changes to the process.
int Execute(Program& program);

// Writes the output that the libuv event loop still has queued for these file descriptors, and
// blocks until that is done.
void DrainWrites(void* loop, const std::vector<int>& descriptors);

}  // namespace libc_env
