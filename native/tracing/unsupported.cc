// Only Linux has the tracer.
#include "../bridge.h"

namespace libc_env {

void ExportTracing(Napi::Object) {}

}  // namespace libc_env
