// Implements Remove and the bulk write Apply (environment.h) for every system except Linux. A bulk
// write is a series of single writes, and if one of them fails, the earlier ones are undone.
#include <cerrno>
#include <cstring>
#include <new>
#include <unordered_map>
#include <unordered_set>

#include "environment.h"

namespace libc_env {
namespace {

// Reports std::bad_alloc as ENOMEM, because an exception would skip the rollback or cut it short.
int TryWrite(const Lock& lock, Change change) {
  try {
    return Write(lock, change);
  } catch (const std::bad_alloc&) {
    return ENOMEM;
  }
}

std::vector<Change> LastForEachName(const std::vector<Change>& changes) {
  std::vector<Change> last;
  std::unordered_map<std::string, size_t> places;
  for (const Change& change : changes) {
    const auto [place, is_new] = places.emplace(FoldName(change.name), last.size());
    if (is_new) last.emplace_back();
    last[place->second] = change;
  }
  return last;
}

std::vector<std::string> OtherNames(const Lock& lock, const std::vector<Change>& changes) {
  std::unordered_set<std::string> seen;
  for (const Change& change : changes) seen.insert(FoldName(change.name));
  std::vector<std::string> names;
  ForEachEntry(Snapshot(lock, 0), [&](std::string_view name, std::string_view) {
    if (seen.insert(FoldName(std::string(name))).second) names.emplace_back(name);
  });
  return names;
}

}  // namespace

int Remove(const Lock& lock, const char* name, MaybeBytes* previous) {
  if (previous) *previous = Copy(Get(lock, name));
  return Write(lock, {name, nullptr});
}

int Apply(const Lock& lock, const std::vector<Change>& changes, Others others) {
  std::vector<std::string> doomed;
  if (others == Others::kRemove) doomed = OtherNames(lock, changes);
  // The removals of the other variables go last, because they are the least likely to fail and the
  // hardest to undo.
  std::vector<Change> steps = LastForEachName(changes);
  for (const std::string& name : doomed) steps.push_back({name.c_str(), nullptr});

  std::vector<MaybeBytes> before(steps.size());
  for (size_t i = 0; i < steps.size(); ++i) {
    if (const char* const value = Get(lock, steps[i].name)) before[i] = value;
  }
  for (size_t i = 0; i < steps.size(); ++i) {
    const int error = TryWrite(lock, steps[i]);
    if (error == 0) continue;
    while (i-- > 0) {
      const char* const value = before[i] ? before[i]->c_str() : nullptr;
      TryWrite(lock, {steps[i].name, value});
    }
    return error;
  }
  return 0;
}

}  // namespace libc_env
