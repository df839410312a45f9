// Works out the environment that a test file in a worker thread sees, which leaves out the writes
// of test files in other threads. test_files.h describes the functions, and stacks.h explains
// layers.
#include "test_files.h"

#include <algorithm>

namespace libc_env {
namespace {

enum class Origin { kWritten, kSetByRunner };

// Who first made each change. The key is a hash of the name and value, so that no secret is stored.
// The map is never destroyed, because another thread may still be using it while the process exits.
auto& origins = *new std::unordered_map<size_t, Origin>;

size_t HashOf(Change change) {
  std::string entry = FoldName(change.name);
  if (change.value) entry.append("=").append(change.value);
  return std::hash<std::string>()(entry);
}

const Layer* FirstLayerOfAnotherFile(const Stack& stack) {
  const Layer* const own = NewestLayer(stack, this_thread);
  const Layer* layer = own ? own->above : stack.bottom;
  while (layer && !layer->is_of_test_file) layer = layer->above;
  return layer;
}

bool IsAddedByAnotherFile(const Lock& lock, const std::string& name) {
  const Stack* const stack = FindStack(lock, name.c_str());
  const Layer* const other = stack ? FirstLayerOfAnotherFile(*stack) : nullptr;
  return other && !other->kept.value;
}

}  // namespace

MaybeBytes ValueForThisFile(const Lock& lock, const char* name) {
  const Stack* const stack = FindStack(lock, name);
  const Layer* const other = stack ? FirstLayerOfAnotherFile(*stack) : nullptr;
  return other ? other->kept.value : Copy(Get(lock, name));
}

std::vector<std::string> NamesForThisFile(const Lock& lock) {
  std::vector<std::string> names;
  ForEachEntry(Snapshot(lock, 0),
               [&](std::string_view name, std::string_view) { names.emplace_back(name); });
  if (!this_thread || !this_thread->runs_test_file) return names;
  const auto is_hidden = [&](const std::string& name) { return IsAddedByAnotherFile(lock, name); };
  names.erase(std::remove_if(names.begin(), names.end(), is_hidden), names.end());
  // Add the variables that are missing only because another test file has removed them.
  for (Thread& thread : AllThreads(lock)) {
    ForEachLayer(thread, [&](const Layer& layer) {
      if (!layer.kept.value || FirstLayerOfAnotherFile(*layer.stack) != &layer) return;
      if (!Get(lock, layer.stack->name)) names.push_back(ChangeTo(*layer.stack, layer.kept).name);
    });
  }
  return names;
}

void NoteWriteOfTestFile(const Lock&, Change change) {
  origins.try_emplace(HashOf(change), Origin::kWritten);
}

void NoteSetByRunner(const Lock&, Change change) {
  origins.try_emplace(HashOf(change), Origin::kSetByRunner);
}

bool WasWrittenByTestFile(const Lock&, Change change) {
  const auto found = origins.find(HashOf(change));
  return found != origins.end() && found->second == Origin::kWritten;
}

}  // namespace libc_env
