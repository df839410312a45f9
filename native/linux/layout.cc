#include <unistd.h>

#include <algorithm>

#include "../watch.h"
#include "arrays.h"
#include "inherited.h"
#include "kept.h"

namespace libc_env {

// A copy of `environ` up to its null, numbered anew on each change.
struct Layout {
  std::vector<char*> entries;
  uint64_t number = 0;
  char** array = nullptr;
  bool array_is_permanent = false;
  std::vector<size_t> editable;  // positions of strings that putenv may have lent
};

std::shared_ptr<Layout> NewLayout() { return std::make_shared<Layout>(); }

namespace {

// Stops at the first difference, so it never reads past the live array's end.
bool StartsWith(char* const* live, char* const* known, size_t count) {
#pragma GCC unroll 8
  for (size_t i = 0; i < count; ++i) {
    if (live[i] != known[i]) return false;
  }
  return true;
}

}  // namespace

// Whether getenv would walk the same pointers up to the remembered one, stop at
// none of them, and find the same bytes. Any could have been replaced or set to null.
bool IsUnchanged(const Lock&, const Layout& layout, const Watch& watch) {
  if (watch.layout == 0 || watch.layout != layout.number || environ != layout.array) return false;
  const size_t count = watch.position + 1;
  // memcmp reads ahead, which is harmless only in memory that cannot shrink.
  const bool same = layout.array_is_permanent
                        ? memcmp(layout.array, layout.entries.data(), count * sizeof(char*)) == 0
                        : StartsWith(layout.array, layout.entries.data(), count);
  if (!same) return false;
  for (const size_t position : layout.editable) {
    if (position >= watch.position) break;
    if (HasName(layout.entries[position], watch.name)) return false;
  }
  return watch.entry.empty() || strcmp(layout.entries[watch.position], watch.entry.c_str()) == 0;
}

void Locate(const Lock&, Layout& layout, Watch& watch, const char* value) {
  if (!environ) return;
  size_t count = 1;
  while (environ[count - 1]) ++count;
  if (environ != layout.array ||
      !std::equal(environ, environ + count, layout.entries.begin(), layout.entries.end())) {
    ++layout.number;
    layout.array = nullptr;  // until the copy is whole
    layout.entries.assign(environ, environ + count);
    layout.editable.clear();
    for (size_t i = 0; i + 1 < count; ++i) {
      if (!IsPermanent(layout.entries[i])) layout.editable.push_back(i);
    }
    layout.array_is_permanent = IsInherited(environ) || EnvironIsOurs();
    layout.array = environ;
  }
  // Not found if something has replaced getenv and answers from elsewhere.
  const char* const entry = value ? value - watch.name.size() - 1 : nullptr;
  const auto found = std::find(layout.entries.begin(), layout.entries.end(), entry);
  if (found == layout.entries.end()) return;
  watch.position = found - layout.entries.begin();
  watch.layout = layout.number;
}

}  // namespace libc_env
