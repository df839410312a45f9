// Declares `environ`.
#pragma once

#include <unistd.h>

#ifdef __APPLE__
// A shared library cannot link to it on macOS.
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#else
extern "C" char** environ;
#endif
