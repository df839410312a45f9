// Confirms a watch by comparing pointers, where getenv would compare names.
#include "layout.h"

#include <unistd.h>

#include <algorithm>

#include "arrays.h"
#include "inherited.h"
#include "kept.h"
#include "same_words.h"

namespace libc_env {
namespace {

bool StartsAsBefore(const Layout& layout, size_t count) {
  char* const* const live = environ;
  char* const* const known = layout.entries.data();
  if (live != layout.array) return false;
  // memcmp reads ahead, which is harmless only in memory that cannot shrink.
  if (layout.array_is_permanent) return memcmp(live, known, count * sizeof(char*)) == 0;
  return SameUpToFirstDifference(
      {reinterpret_cast<const Word*>(live), reinterpret_cast<const Word*>(known), count});
}

bool IsShadowed(const Layout& layout, const Watch& watch) {
  char* const* const lent = layout.lent.data();
  const std::string_view name = watch.name;
#pragma GCC unroll 8
  for (size_t i = 0; i < watch.lent_before; ++i) {
    if (HasName(lent[i], name)) return true;
  }
  return false;
}

void Reread(Layout& layout) {
  char** end = environ;
  while (*end) ++end;
  ++layout.number;
  layout.array = nullptr;  // until the copy is whole
  layout.entries.assign(environ, end + 1);
  layout.lent.clear();
  std::remove_copy_if(environ, end, std::back_inserter(layout.lent), IsPermanent);
  layout.array_is_permanent = IsInherited(environ) || EnvironIsOurs();
  layout.array = environ;
}

}  // namespace

std::shared_ptr<Layout> NewLayout() { return std::make_shared<Layout>(); }

// Whether getenv would walk the same pointers up to the remembered one, stop at none of them, and
// find the same bytes. Any could have been replaced or set to null.
bool IsUnchanged(const Lock& lock, Layout& layout, Watch& watch) {
  if (watch.layout != layout.number) return false;
  if (!StartsAsBefore(layout, watch.position + 1) || IsShadowed(layout, watch)) return false;
  const char* const entry = layout.entries[watch.position];
  if (entry && strcmp(entry, watch.entry.c_str()) != 0) return false;
  if (layout.array_is_permanent) AllowUnlockedReads(lock, layout, watch);
  return true;
}

void Locate(const Lock&, Layout& layout, Watch& watch, const char* value) {
  if (!environ) return;
  if (!StartsAsBefore(layout, layout.entries.size())) Reread(layout);
  // Not found if something has replaced getenv and answers from elsewhere.
  const char* const entry = value ? value - watch.name.size() - 1 : nullptr;
  size_t lent = 0;
  for (size_t i = 0; i < layout.entries.size(); ++i) {
    if (layout.entries[i] == entry) {
      watch.position = i;
      watch.lent_before = lent;
      watch.layout = layout.number;
      return;
    }
    if (lent < layout.lent.size() && layout.lent[lent] == layout.entries[i]) ++lent;
  }
}

}  // namespace libc_env
