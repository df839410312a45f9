// Records how the process was started. It does so at load, before the program can change that.
#include <dirent.h>
#include <fcntl.h>
#include <sys/auxv.h>

#include <algorithm>
#include <cstdlib>

#include "../../restart/process.h"
#include "../initial_stack.h"

namespace libc_env {
namespace {

std::string Arguments(const InitialStack& stack) {
  if (stack.arguments <= stack.start || stack.arguments > stack.variables) return "";
  const std::string all(reinterpret_cast<char*>(stack.arguments),
                        stack.variables - stack.arguments);
  // The stack starts with argc. process.title overwrites the strings, and pads them with NULs.
  const auto count = *reinterpret_cast<const intptr_t*>(stack.start);
  return std::count(all.begin(), all.end(), '\0') == count ? all : "";
}

const Launch& launch = *[] {
  // The kernel loads no interpreter for a program that is the dynamic loader itself.
  auto* const found = new Launch{Arguments(TheInitialStack()), getauxval(AT_BASE) == 0, {}, {}};
  if (DIR* const folder = opendir("/proc/self/fd")) {
    while (const dirent* const item = readdir(folder)) {
      const int number = atoi(item->d_name);
      if (number <= 2 || number == dirfd(folder)) continue;
      found->open_descriptors.push_back(number);
      if (fcntl(number, F_GETFD) == 0) found->inheritable_descriptors.push_back(number);
    }
    closedir(folder);
  }
  return found;
}();

}  // namespace

const Launch& HowLaunched() { return launch; }

}  // namespace libc_env
