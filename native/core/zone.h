// Writes that move the time zone too, if they name TZ. That happens in the same native call, as
// JavaScript could run out of stack between two calls, and leave Date behind.
#pragma once

#include "../environment.h"

namespace libc_env {

inline bool IsZone(const char* name) {
  return name[0] && name[1] && !name[2] && FoldName(name) == "TZ";
}

// Passes on the result of a write.
inline int FollowZone(const Lock& lock, int error, bool zone_was_written) {
  if (error == 0 && zone_was_written) ResetDateCache(lock, ReloadTimeZone(lock));
  return error;
}

inline int WriteOne(const Lock& lock, Change change) {
  const bool is_zone = IsZone(change.name);
  return FollowZone(lock, Write(lock, change), is_zone);
}

inline int ApplyAll(const Lock& lock, const std::vector<Change>& changes, Others others) {
  if (others == Others::kKeep && changes.empty()) return 0;
  if (others == Others::kKeep && changes.size() == 1) return WriteOne(lock, changes[0]);
  bool has_zone = others == Others::kRemove && Get(lock, "TZ");
  for (const Change& change : changes) has_zone |= IsZone(change.name);
  return FollowZone(lock, Apply(lock, changes, others), has_zone);
}

}  // namespace libc_env
