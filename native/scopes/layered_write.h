// Makes a plain write a layer, as rule 5 in stacks.h asks while a worker has a checkpoint open.
#pragma once

#include "stacks.h"

namespace libc_env {

inline bool WritesAreLayers(const Lock&) {
  return this_thread && this_thread->open_checkpoints > 0;
}

// Made before the write, and committed once that has succeeded.
class PendingLayers {
 public:
  PendingLayers(const Lock&, const std::vector<Change>& changes, Others others);
  void Commit() noexcept;

 private:
  struct Item {
    Layer* layer;
    bool is_new;
    Variable overwritten;
  };

  void Add(const Lock&, const std::vector<Change>& changes);

  const Time now_;
  std::list<Layer> new_layers_;
  std::vector<Item> items_;
};

// `write` makes these changes, and returns 0 or an errno.
template <typename Write>
int AsLayers(const Lock& lock, const std::vector<Change>& changes, Others others, Write write) {
  if (!WritesAreLayers(lock)) return write();
  PendingLayers layers(lock, changes, others);
  const int error = write();
  if (error == 0) layers.Commit();
  return error;
}

// The same for one change, without a vector where none is needed.
template <typename Write>
int AsLayer(const Lock& lock, Change change, Write write) {
  return WritesAreLayers(lock) ? AsLayers(lock, {change}, Others::kKeep, write) : write();
}

}  // namespace libc_env
