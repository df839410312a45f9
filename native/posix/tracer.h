// The addon's end of the tracer, which `libc-env trace` preloads.
#pragma once

#include <dlfcn.h>

#include "../tracer/interface.h"

namespace libc_env {

// Null unless this process is being traced.
inline const Tracer* const tracer =
    static_cast<const Tracer*>(dlsym(RTLD_DEFAULT, LIBC_ENV_TRACER_NAME));

}  // namespace libc_env
