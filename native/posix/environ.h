// Declares libc's `environ` variable in a way that works on every POSIX system.
#pragma once

#include <unistd.h>

#ifdef __APPLE__
// On macOS, a shared library cannot link to `environ`, and must get its address from a function.
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#else
extern "C" char** environ;
#endif
