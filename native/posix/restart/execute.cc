// Restarts the program with execve. Some process state survives execve: file descriptors, terminal
// modes, ignored signals and the signal mask. This file first resets that state, so that the second
// run does not inherit the first run's changes.
#include <fcntl.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <functional>

#include "../../host_symbols.h"
#include "../../restart/process.h"

namespace libc_env {
namespace {

// Runs its steps in reverse order when it is destroyed. A successful execve never returns, so that
// happens only if the restart fails.
struct Undo {
  ~Undo() {
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) (*step)();
  }
  std::vector<std::function<void()>> steps;
};

void SetDescriptorFlags(const std::vector<int>& descriptors, int flags, Undo& undo) {
  for (const int descriptor : descriptors) {
    const int before = fcntl(descriptor, F_GETFD);
    if (before < 0 || before == flags) continue;
    undo.steps.push_back([=] { fcntl(descriptor, F_SETFD, before); });
    fcntl(descriptor, F_SETFD, flags);
  }
}

// Restores the standard streams' original modes. Otherwise the second run could start with a raw
// terminal or a non-blocking pipe, take that for the original mode, and leave it in place at exit.
void ResetStandardStreams(Undo& undo) {
  const auto reset = FindHostFunction<void()>(kResetStdio);
  if (!reset) return;
  for (int stream = 0; stream < 3; ++stream) {
    const int flags = fcntl(stream, F_GETFL);
    termios mode = {};
    const bool is_terminal = tcgetattr(stream, &mode) == 0;
    undo.steps.push_back([=] {
      if (flags >= 0) fcntl(stream, F_SETFL, flags);
      if (is_terminal && tcgetpgrp(stream) == getpgrp()) tcsetattr(stream, TCSANOW, &mode);
    });
  }
  reset();
}

void ResetSignals(Undo& undo) {
  for (int number = 1; number < NSIG; ++number) {
    // nohup and shells start programs with these signals ignored. Leave them as they are, so that
    // the runtime decides how to treat them in the second run as it did in the first.
    if (number == SIGHUP || number == SIGINT || number == SIGQUIT) continue;
    struct sigaction before;
    if (sigaction(number, nullptr, &before) != 0 || before.sa_handler == SIG_DFL) continue;
    const bool is_ignored = before.sa_handler == SIG_IGN;
    if (!is_ignored && number != SIGPROF) continue;
    undo.steps.push_back([=] { sigaction(number, &before, nullptr); });
    // execve leaves an ignored signal ignored, but resets a handled signal to its default action.
    // So an ignored signal gets a handler that does nothing, which execve then resets. A profiler's
    // SIGPROF is set to be ignored instead, because a signal that is still on its way would kill
    // the second run.
    struct sigaction next = {};
    next.sa_handler = is_ignored ? +[](int) {} : SIG_IGN;
    next.sa_flags = SA_RESTART;
    sigaction(number, &next, nullptr);
  }
  sigset_t none;
  sigset_t before;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, nullptr, &before);
  undo.steps.push_back([=] { pthread_sigmask(SIG_SETMASK, &before, nullptr); });
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
}

}  // namespace

int Execute(Program& program) {
  const std::vector<char*> arguments = Split(program.arguments);
  const std::vector<char*> entries = Split(program.entries);
  Undo undo;
  SetDescriptorFlags(program.closed_descriptors, FD_CLOEXEC, undo);
  SetDescriptorFlags(program.passed_descriptors, 0, undo);
  ResetStandardStreams(undo);
  ResetSignals(undo);
  execve(program.path.c_str(), arguments.data(), entries.data());
  return errno;
}

}  // namespace libc_env
