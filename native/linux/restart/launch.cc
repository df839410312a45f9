// Records the command line and the open file descriptors that a restart needs to start the program
// again. This happens when the addon loads, before the program has had more time to change them.
#include <dirent.h>
#include <fcntl.h>
#include <sys/auxv.h>

#include <algorithm>
#include <cstdlib>

#include "../../restart/process.h"
#include "../initial_stack.h"

namespace libc_env {
namespace {

// Returns the original arguments, each followed by a NUL, or "" if they cannot be recovered.
std::string Arguments(const InitialStack& stack) {
  if (stack.arguments <= stack.start || stack.arguments > stack.variables) return "";
  const std::string all(reinterpret_cast<char*>(stack.arguments),
                        stack.variables - stack.arguments);
  // Setting process.title overwrites the argument strings and pads them with NULs. To detect that,
  // compare the number of NULs with argc, which is the first word of the stack.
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
  // AT_BASE is the address of the program's dynamic loader. It is 0 if the loader was itself run as
  // the program, as in `ld-linux.so node app.js`.
  launch.is_through_loader = getauxval(AT_BASE) == 0;
  ListDescriptors(launch);
  return launch;
}

// Never destroyed, because another thread may still be using it while the process exits.
const Launch& launch = *new Launch(Observe());

}  // namespace

const Launch& HowLaunched() { return launch; }

}  // namespace libc_env
