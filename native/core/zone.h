// Wraps the writes of environment.h so that writing TZ also updates the time zone of libc and of
// the calling thread's Date. Both steps happen in one native call, because JavaScript could
// overflow its stack between two calls and leave Date in the old time zone.
#pragma once

#include "../environment.h"

namespace libc_env {

inline bool IsZone(const char* name) {
  return name[0] && name[1] && !name[2] && FoldName(name) == "TZ";
}

// Updates the time zone if a write of TZ has succeeded. `error` is the write's result, 0 or an
// errno, and is returned unchanged.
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
