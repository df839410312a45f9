// The fast read's back end outside Linux. There getenv may answer from records that we cannot see,
// so no watch is ever confirmed, and every read calls it.
#include "watch.h"

namespace libc_env {

struct EnvironCopy {};

std::shared_ptr<EnvironCopy> NewEnvironCopy() { return std::make_shared<EnvironCopy>(); }

bool IsUnchangedLockFree(const EnvironCopy&, const Watch&) { return false; }

bool IsUnchanged(const Lock&, EnvironCopy&, Watch&) { return false; }

void Locate(const Lock&, EnvironCopy&, Watch&, const char*) {}

}  // namespace libc_env
