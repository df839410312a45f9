// What the addon needs from the JavaScript runtime beyond Node-API: its lock on the environment,
// and a way to tell the engine of a new time zone. host_symbols.h lists the symbols behind them.
#pragma once

namespace libc_env {

// Holds the process-wide environment lock: Node's own if it is exported, else
// ours. It is not recursive, so no JavaScript may run while it is held.
class Lock {
 public:
  Lock() { Acquire(); }
  ~Lock() { Release(); }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 protected:
  static void Acquire();
  static void Release();
};

bool UsesHostLock();

// Node unloads the addons of a worker when that worker ends. This call keeps the addon, and its
// records for the process, loaded until the process ends. Returns false if the system refused.
bool KeepAddonLoaded();

// Makes the calling thread's Date and Intl forget their time zone, after which
// ICU detects it anew if `redetect`. Does nothing if the runtime has no such call.
void ResetDateCache(const Lock&, bool redetect);
bool CanResetDateCache();

}  // namespace libc_env
