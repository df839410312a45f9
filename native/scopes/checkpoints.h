// Takes and restores the calling thread's checkpoints. A checkpoint is a copy of the thread's
// layers, which are its writes that can still be undone. On the main thread, it also has the rest
// of the environment. See rules 6 and 7 in stacks.h.
#pragma once

#include "stacks.h"

namespace libc_env {

// A copy of a Layer. `value` is what the layer gives the variable, not the older value it keeps.
struct SavedLayer {
  Time scope;
  Time made_at;
  Time raised_at;
  // Whether the layer belongs to the thread that took the checkpoint. If false, the layer is a
  // worker's plain write that the main thread saved. Such a value is restored only if the worker
  // has committed the layer since (see Commit).
  bool is_own;
  std::string name;
  MaybeBytes value;
};

// Has no pointers into the stacks, so JavaScript can store a checkpoint, and a checkpoint that is
// garbage-collected leaves nothing to free in the addon.
struct Checkpoint {
  Time taken_at;
  // The environment as it would be if all layers ended, as "name=value\0" entries. Only the main
  // thread's checkpoints have this.
  MaybeBytes base;
  std::vector<SavedLayer> layers;
};

Checkpoint TakeCheckpoint(const Lock&, bool is_main_thread);

// Restores a checkpoint, which may be done only once. Returns 0 or an errno, and has changed
// nothing if it fails or throws. Appends to `names` the name of each variable whose value or layers
// may have changed, followed by a NUL.
int RestoreCheckpoint(const Lock&, const Checkpoint&, std::string& names);

// Makes a layer's write permanent: takes the layer off its stack without undoing the write.
void Commit(const Lock&, Layer&) noexcept;
// Whether Commit has been called for a worker's layer that the main thread saved in a checkpoint.
bool WasCommitted(const Lock&, const Stack&, const SavedLayer&);

}  // namespace libc_env
