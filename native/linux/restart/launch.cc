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

void ListDescriptors(Launch& launch) {
  DIR* const folder = opendir("/proc/self/fd");
  if (!folder) return;
  while (const dirent* const item = readdir(folder)) {
    const int number = atoi(item->d_name);
    if (number <= 2 || number == dirfd(folder)) continue;
    launch.open_descriptors.push_back(number);
    if (fcntl(number, F_GETFD) == 0) launch.inheritable_descriptors.push_back(number);
  }
  closedir(folder);
}

Launch Observe() {
  Launch launch;
  launch.arguments = Arguments(TheInitialStack());
  // The kernel loads no interpreter for a program that is the dynamic loader itself.
  launch.is_through_loader = getauxval(AT_BASE) == 0;
  ListDescriptors(launch);
  return launch;
}

// Never destroyed, as a thread may be using it while the process exits.
const Launch& launch = *new Launch(Observe());

}  // namespace

const Launch& HowLaunched() { return launch; }

}  // namespace libc_env
