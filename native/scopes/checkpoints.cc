// Takes checkpoints, and keeps the books when they are restored; restoration.cc does the restoring
// itself. checkpoints.h describes the functions, and stacks.h explains layers and committing.
#include "checkpoints.h"

#include <algorithm>
#include <new>
#include <set>

#include "restoration.h"

namespace libc_env {
namespace {

// The committed layers that are old enough to be in one of the main thread's checkpoints,
// identified by their stack and their `made_at`. The set is never destroyed, because another thread
// may still be using it while the process exits.
auto& committed_layers = *new std::set<std::pair<const Stack*, Time>>;
Time last_main_checkpoint = 0;

// Returns the "name=value\0" entries that the environment would have if all layers ended.
std::string EntriesBeneathAllLayers(const Lock& lock) {
  std::string block = Snapshot(lock);
  std::unordered_map<std::string, const Layer*> bottoms;
  for (Thread& thread : AllThreads(lock)) {
    ForEachLayer(thread, [&](const Layer& layer) {
      if (!layer.below) bottoms.emplace(layer.stack->name, &layer);
    });
  }
  if (bottoms.empty()) return block;

  std::string base;
  const auto add = [&](std::string_view name, std::string_view value) {
    base.append(name).append("=").append(value).push_back('\0');
  };
  ForEachEntry(block, [&](std::string_view name, std::string_view value) {
    if (bottoms.count(FoldName(std::string(name))) == 0) add(name, value);
  });
  for (const auto& [name, layer] : bottoms) {
    const Change kept = ChangeTo(*layer->stack, layer->kept);
    if (kept.value) add(kept.name, kept.value);
  }
  return base;
}

bool MayBeCommitted(const Layer& layer) {
  return layer.scope == kNoScope && !layer.is_of_test_file;
}

void ForgetEndedScopes(Thread& thread) noexcept {
  for (auto scope = thread.layers.begin(); scope != thread.layers.end();) {
    scope = scope->second.empty() ? thread.layers.erase(scope) : std::next(scope);
  }
}

void CommitWrites(const Lock& lock, Thread& thread) noexcept {
  const auto writes = thread.layers.find(kNoScope);
  if (writes == thread.layers.end()) return;
  for (Layer& layer : writes->second) Commit(lock, layer);
  thread.layers.erase(writes);
}

}  // namespace

Checkpoint TakeCheckpoint(const Lock& lock, bool is_main_thread) {
  Thread& own = ThisThread(lock);
  Checkpoint checkpoint = {Tick(lock), std::nullopt, {}};
  if (is_main_thread) checkpoint.base = EntriesBeneathAllLayers(lock);
  for (Thread& thread : AllThreads(lock)) {
    const bool is_own = &thread == &own;
    if (!is_own && !is_main_thread) continue;
    ForEachLayer(thread, [&](Layer& layer) {
      if (!is_own && (!MayBeCommitted(layer) || layer.is_undone_by_main)) return;
      const Variable variable = ValueOf(lock, layer);
      const char* const name = ChangeTo(*layer.stack, variable).name;
      checkpoint.layers.push_back(
          {layer.scope, layer.made_at, layer.raised_at, is_own, name, variable.value});
    });
  }
  std::sort(checkpoint.layers.begin(), checkpoint.layers.end(),
            [](const SavedLayer& a, const SavedLayer& b) { return a.raised_at < b.raised_at; });
  if (is_main_thread) {
    last_main_checkpoint = checkpoint.taken_at;
  } else {
    ++own.open_checkpoints;
  }
  return checkpoint;
}

int RestoreCheckpoint(const Lock& lock, const Checkpoint& checkpoint, std::string& names) {
  if (const int error = PutBack(lock, checkpoint, names)) return error;
  Thread& thread = *this_thread;
  ForgetEndedScopes(thread);
  const bool is_main_thread = checkpoint.base.has_value();
  if (is_main_thread) return 0;
  --thread.open_checkpoints;
  if (thread.open_checkpoints == 0) CommitWrites(lock, thread);
  return 0;
}

bool WasCommitted(const Lock&, const Stack& stack, const SavedLayer& layer) {
  return committed_layers.count({&stack, layer.made_at}) > 0;
}

void Commit(const Lock&, Layer& layer) noexcept {
  // The layer above must go on keeping the value that this layer wrote. TakeOff swaps the two kept
  // values, so swapping them first cancels that out.
  if (layer.above) std::swap(layer.kept, layer.above->kept);
  TakeOff(layer);
  try {
    if (layer.made_at < last_main_checkpoint) committed_layers.emplace(layer.stack, layer.made_at);
  } catch (const std::bad_alloc&) {
    // Without the record, restoring the main thread's checkpoint undoes this write, as if the write
    // had been made after the checkpoint.
  }
}

}  // namespace libc_env
