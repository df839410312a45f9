// Writes for glibc and musl that a thread without the lock survives.
// docs/safety.md gives the argument.
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "../environment.h"
#include "arrays.h"
#include "kept.h"
#include "layout.h"
#include "plan.h"
#include "sequence.h"

namespace libc_env {
namespace {

constexpr size_t kAbsent = std::wstring::npos;

// The environment as we left it. Comparing it with `environ` is far quicker than reading each name.
Sequence& mirror = *new Sequence;
bool mirror_is_whole = false;
bool has_lent_strings = false;

bool MirrorHolds(size_t count) {
  return mirror_is_whole && EnvironIsOurs() &&
         (count == 0 || memcmp(environ, mirror.entries().data(), count * sizeof(char*)) == 0);
}

void Reread() {
  Sequence live;
  live.Reserve(mirror.size() + 1);
  live.may_have_duplicates = true;
  bool lent = false;
  for (size_t i = 0; environ && environ[i]; ++i) {
    char* const entry = environ[i];
    const bool permanent = IsPermanent(entry);
    const bool known =
        permanent && mirror_is_whole && i < mirror.size() && mirror.entries()[i] == entry;
    live.Append(entry, known ? mirror.names()[i] : HashName(NameOf(entry)));
    lent |= !permanent;
  }
  mirror = std::move(live);
  mirror_is_whole = true;
  has_lent_strings = lent;
}

bool MirrorIsCurrent() { return MirrorHolds(mirror.size()) && !environ[mirror.size()]; }

// The first entry of this name from `start` on. The mirror must be current.
size_t Find(std::string_view name, NameHash hash, size_t start = 0) {
  for (size_t i = start; i < mirror.size(); ++i) {
    // A lent string may have been renamed, so then the hashes prove nothing.
    if (!has_lent_strings && (i = mirror.names().find(hash, i)) == kAbsent) break;
    if (HasName(mirror.entries()[i], name)) return i;
  }
  return kAbsent;
}

// If anything throws, the next write reads the environment anew.
template <typename Edit>
void EditAndPublish(Edit edit) {
  const size_t live_count = mirror.size();
  mirror_is_whole = false;
  edit();
  Publish(mirror, live_count);
  mirror_is_whole = true;
}

void Place(std::string_view name, NameHash hash, char* entry) {
  // An overwrite need not look further than libc will.
  size_t index = mirror.names().find(hash);
  if (index == kAbsent || !MirrorHolds(index + 1) || !HasName(environ[index], name)) {
    if (!MirrorIsCurrent()) Reread();
    index = Find(name, hash);
  }
  if (index == kAbsent) {
    EditAndPublish([&] { mirror.Append(entry, hash); });
  } else if (EnvironIsOurs() && mirror.names()[index] == hash) {
    mirror.Overwrite(index, entry);
    __atomic_store_n(environ + index, entry, __ATOMIC_RELEASE);
  } else {
    if (mirror.names()[index] != hash) Reread();
    EditAndPublish([&] { mirror.Overwrite(index, entry); });
  }
}

}  // namespace

// We arrange the array first. libc's call then has nothing to move or free, and whatever wraps it
// still hears of the write.
int Write(const Lock& lock, Change change) {
  if (!change.value) return Remove(lock, change.name, nullptr);
  const std::string_view name = change.name;
  const NameHash hash = HashName(name);
  char* const entry = KeepForever(name, hash, change.value);
  Place(name, hash, entry);
  return putenv(entry) == 0 ? 0 : errno;
}

int Remove(const Lock&, const char* name, MaybeBytes* previous) {
  const std::string_view doomed(name);
  const NameHash hash = HashName(doomed);
  if (!MirrorIsCurrent()) Reread();
  if (size_t index = Find(doomed, hash); index != kAbsent) {
    if (previous) *previous = Copy(mirror.entries()[index] + doomed.size() + 1);
    EditAndPublish([&] {
      for (; index != kAbsent; index = Find(doomed, hash, index)) mirror.Erase(index);
    });
  }
  return unsetenv(name) == 0 ? 0 : errno;
}

// A setenv for each name would search the array each time and could fail halfway. This allocates
// everything first, and then cannot fail.
int Apply(const Lock&, const std::vector<Change>& changes, Others others) {
  Plan plan(changes);
  if (has_lent_strings || !MirrorIsCurrent()) Reread();
  Sequence next;
  next.Reserve(mirror.size() + changes.size());
  next.may_have_duplicates = mirror.may_have_duplicates;
  const auto place = [&](Plan::Item& item) {
    if (item.entry && !item.placed) next.Append(item.entry, item.hash);
    item.placed = true;
  };
  for (size_t i = 0; i < mirror.size(); ++i) {
    if (Plan::Item* const item = plan.For(mirror.entries()[i], mirror.names()[i])) {
      place(*item);
    } else if (others == Others::kKeep) {
      next.Append(mirror.entries()[i], mirror.names()[i]);
    }
  }
  for (Plan::Item& item : plan.items) place(item);

  ++batches_begun;
  EditAndPublish([&] { mirror = std::move(next); });
  if (others == Others::kRemove) has_lent_strings = false;
  return 0;
}

}  // namespace libc_env
