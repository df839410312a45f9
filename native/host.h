// What we borrow from the JavaScript runtime when it exports it. These symbols
// are private to Node and V8, so each is looked up at run time and may be missing.
#pragma once

namespace libc_env {

// Holds the process-wide environment lock: Node's own if it is exported, else
// ours. It is not recursive, so no JavaScript may run while it is held.
class Lock {
 public:
  Lock();
  ~Lock();
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
};

bool UsesHostLock();

// v8::Isolate's GetCurrent and DateTimeConfigurationChangeNotification, or nulls.
struct DateSymbols {
  void* current_isolate;
  void* notify_of_change;
};
DateSymbols FindDateSymbols();

// Makes the calling thread's Date and Intl forget their time zone, after which
// ICU detects it anew if `redetect`. Does nothing if the runtime has no such call.
void ResetDateCache(const Lock&, bool redetect);
bool CanResetDateCache();

}  // namespace libc_env
