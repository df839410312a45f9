// What each back end provides for starting the program again.
#pragma once

#include <cstring>
#include <string>
#include <vector>

namespace libc_env {

// How things stood when the addon loaded. All is empty where the system keeps no record.
struct Launch {
  std::string arguments;                     // each followed by a NUL
  bool is_through_loader = false;            // as in `ld-linux.so node app.js`
  std::vector<int> open_descriptors;         // beyond the standard streams
  std::vector<int> inheritable_descriptors;  // those of them that were not close-on-exec
};
const Launch& HowLaunched();

struct Program {
  std::string path;
  std::string arguments;  // each followed by a NUL, as are the entries
  std::string entries;
  std::vector<int> passed_descriptors;
  std::vector<int> closed_descriptors;
};

// The strings of such a block, with a closing null, as execve takes them.
inline std::vector<char*> Split(std::string& block) {
  std::vector<char*> strings;
  for (size_t at = 0; at < block.size(); at += strlen(&block[at]) + 1) {
    strings.push_back(&block[at]);
  }
  strings.push_back(nullptr);
  return strings;
}

// Becomes the program, or returns an errno with all as it was.
int Execute(Program& program);

// Writes out what this libuv loop still has queued for these descriptors.
void DrainWrites(void* loop, const std::vector<int>& descriptors);

}  // namespace libc_env
