// The platform contract for starting the program again.
#pragma once

#include <string>
#include <vector>

namespace libc_env {

// How the process was started. Either is empty where the system keeps no record.
struct Launch {
  std::string path;       // as it was spelled for execve
  std::string arguments;  // each followed by a NUL, as they stood when the addon loaded
};
const Launch& HowLaunched();

struct Program {
  std::string path;
  std::string arguments;  // each followed by a NUL, as are the entries
  std::string entries;
  std::vector<int> kept_descriptors;
  std::vector<int> closed_descriptors;
};

// Becomes the program, or returns an errno with all as it was.
int Execute(Program& program);

// Writes out what this libuv loop still has queued for these descriptors.
void DrainWrites(void* loop, const std::vector<int>& descriptors);

}  // namespace libc_env
