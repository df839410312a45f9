// Outside Linux, getenv may answer from records that we cannot see, so every read asks it.
#include "watch.h"

namespace libc_env {

struct Layout {};

std::shared_ptr<Layout> NewLayout() { return std::make_shared<Layout>(); }

bool IsSurelyUnchanged(const Layout&, const Watch&) { return false; }

bool IsUnchanged(const Lock&, Layout&, Watch&) { return false; }

void Locate(const Lock&, Layout&, Watch&, const char*) {}

}  // namespace libc_env
