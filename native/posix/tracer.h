// Gives the addon access to the tracer, the library that `libc-env trace` preloads into a program
// to record its calls of getenv, setenv and related functions.
#pragma once

#include <dlfcn.h>

#include "../tracer/interface.h"

namespace libc_env {

// Null unless this process is being traced.
inline const Tracer* const tracer =
    static_cast<const Tracer*>(dlsym(RTLD_DEFAULT, LIBC_ENV_TRACER_NAME));

}  // namespace libc_env
