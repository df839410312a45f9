// Implements the system-specific part of the cached read (watch.h) for every system except Linux.
// On those systems, a read may be answered from private records that the addon cannot inspect. So
// these functions never confirm that a cached value is current, and every read asks the system.
#include "watch.h"

namespace libc_env {

struct EnvironCopy {};

std::shared_ptr<EnvironCopy> NewEnvironCopy() { return std::make_shared<EnvironCopy>(); }

bool IsUnchangedLockFree(const EnvironCopy&, const Watch&) { return false; }

bool IsUnchanged(const Lock&, EnvironCopy&, Watch&) { return false; }

void Locate(const Lock&, EnvironCopy&, Watch&, const char*) {}

}  // namespace libc_env
