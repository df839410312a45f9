// Takes and restores the calling thread's checkpoints, by rules 6 and 7 in stacks.h.
#pragma once

#include "stacks.h"

namespace libc_env {

struct SavedLayer {
  Time scope;
  Time made_at;
  Time raised_at;
  // If not, it is a write of a worker's, which counts only if it has been committed since.
  bool is_own;
  std::string name;
  MaybeBytes value;
};

// Plain data, so that a checkpoint that is dropped leaves nothing behind in the addon.
struct Checkpoint {
  Time taken_at;
  // Only on the main thread: the entries that lie beneath all layers, like a snapshot.
  MaybeBytes base;
  std::vector<SavedLayer> layers;
};

Checkpoint TakeCheckpoint(const Lock&, bool is_main_thread);

// Call it once. Returns 0 or an errno, and has changed nothing if it fails or throws. `names` gets
// those whose value or layers it has changed, each followed by a NUL.
int RestoreCheckpoint(const Lock&, const Checkpoint&, std::string& names);

// Takes a layer off its stack, and leaves its value standing.
void Commit(const Lock&, Layer&) noexcept;
// Whether that has happened to a layer that a checkpoint of the main thread has saved.
bool WasCommitted(const Lock&, const Stack&, const SavedLayer&);

}  // namespace libc_env
