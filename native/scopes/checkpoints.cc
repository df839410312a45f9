// checkpoints.h describes these functions.
#include "checkpoints.h"

#include <algorithm>
#include <new>
#include <set>

#include "../core/zone.h"

namespace libc_env {
namespace {

// The layers that may be in a checkpoint of the main thread's, and have been settled: by stack and
// by when they were made. Never destroyed, as a thread may be using it while the process exits.
auto& settled_layers = *new std::set<std::pair<const Stack*, Time>>;
Time last_main_checkpoint = 0;

using Variables = std::unordered_map<std::string, Variable>;

// By folded name. Of duplicates the first counts.
Variables VariablesIn(const std::string& block) {
  Variables variables;
  ForEachEntry(block, [&](std::string_view name, std::string_view value) {
    const std::string spelling(name);
    variables.try_emplace(FoldName(spelling), Variable{std::string(value), spelling});
  });
  return variables;
}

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

bool MayBeSettled(const Layer& layer) { return layer.scope == kNoScope && !layer.is_of_test_file; }

// One stack as it is going to be.
struct Plan {
  struct Level {
    Layer* layer;
    Variable value;
  };

  Stack* stack;
  std::vector<const SavedLayer*> saved;
  Variable base;
  std::vector<Level> levels;
  std::vector<Layer*> dropped;

  const Variable& Result() const { return levels.empty() ? base : levels.back().value; }
};

// Works out all that a checkpoint changes before it changes anything.
class Restoration {
 public:
  Restoration(const Lock& lock, const Checkpoint& checkpoint)
      : lock_(lock), checkpoint_(checkpoint), thread_(ThisThread(lock)) {
    if (IsOfMainThread()) ChooseChangedNames();
    for (const SavedLayer& layer : checkpoint.layers) {
      Choose(layer.name.c_str()).saved.push_back(&layer);
    }
    for (Thread& thread : AllThreads(lock)) {
      if (&thread != &thread_ && !IsOfMainThread()) continue;
      ForEachLayer(thread, [&](const Layer& layer) { Choose(layer.stack->name); });
    }
    plans_.remove_if([&](const Plan& plan) { return !IsOfMainThread() && IsAsSaved(plan); });
    for (Plan& plan : plans_) {
      plan.base = BaseFor(plan);
      ArrangeLevels(plan);
    }
  }

  int Perform(std::string& names) {
    std::vector<Change> wanted;
    for (const Plan& plan : plans_) wanted.push_back(ChangeTo(*plan.stack, plan.Result()));
    std::vector<Change> changes;
    for (const Change& change : wanted) {
      if (MustWrite(change)) changes.push_back(change);
      names.append(change.name).push_back('\0');
    }
    if (const int error = ApplyAll(lock_, changes, Others::kKeep)) return error;
    for (Plan& plan : plans_) Relink(plan);
    return 0;
  }

 private:
  bool IsOfMainThread() const { return checkpoint_.base.has_value(); }

  bool WasErased(const Stack& stack) const { return stack.erased_at > checkpoint_.taken_at; }

  Plan& Choose(const char* name) {
    Stack& stack = StackFor(lock_, name);
    Plan*& plan = plans_by_stack_[&stack];
    if (!plan) plan = &plans_.emplace_back(Plan{&stack, {}, {}, {}, {}});
    return *plan;
  }

  void ChooseChangedNames() {
    saved_base_ = VariablesIn(*checkpoint_.base);
    // Values are cut, as the environment may have grown past what one string holds.
    live_ = VariablesIn(Snapshot(lock_, checkpoint_.base->size()));
    const bool has_erasures = LastErasure(lock_) > checkpoint_.taken_at;
    // In the order of the block, so that removed names come back in the order that they had.
    ForEachEntry(*checkpoint_.base, [&](std::string_view spelling, std::string_view value) {
      const std::string name = FoldName(std::string(spelling));
      const auto live = live_.find(name);
      const Stack* const stack = has_erasures ? FindStack(lock_, name.c_str()) : nullptr;
      const bool is_same = live != live_.end() && live->second.value == value;
      if (!is_same || (stack && WasErased(*stack))) Choose(name.c_str());
    });
    for (const auto& [name, variable] : live_) {
      if (saved_base_.count(name) == 0) Choose(name.c_str());
    }
    if (CanResetDateCache()) Choose("TZ");
  }

  // Whether the thread has not touched this name since.
  bool IsAsSaved(const Plan& plan) const {
    auto saved = plan.saved.begin();
    for (const Layer* layer = plan.stack->bottom; layer; layer = layer->above) {
      if (layer->thread != &thread_) continue;
      if (saved == plan.saved.end() || (*saved)->raised_at != layer->raised_at) return false;
      ++saved;
    }
    return saved == plan.saved.end();
  }

  Variable BaseFor(const Plan& plan) const {
    const Stack& stack = *plan.stack;
    if (!IsOfMainThread()) return stack.bottom ? stack.bottom->kept : RealVariable(lock_, stack);
    if (WasErased(stack)) return {};
    const auto found = saved_base_.find(stack.name);
    Variable base = found == saved_base_.end() ? Variable() : found->second;
    for (const SavedLayer* saved : plan.saved) {
      if (!saved->is_own && settled_layers.count({&stack, saved->made_at})) {
        base = {saved->value, saved->name};
      }
    }
    return base;
  }

  // Other threads' layers stay. This thread's give way to those that were saved.
  void ArrangeLevels(Plan& plan) {
    for (Layer* layer = plan.stack->bottom; layer; layer = layer->above) {
      if (layer->thread == &thread_) {
        plan.dropped.push_back(layer);
      } else {
        plan.levels.push_back({layer, ValueOf(lock_, *layer)});
      }
    }
    for (const SavedLayer* saved : plan.saved) {
      if (!saved->is_own) continue;
      thread_.layers.try_emplace(saved->scope);
      Layer& layer = AddLayer(revived_, *plan.stack, thread_, saved->scope, saved->made_at);
      layer.raised_at = saved->raised_at;
      plan.levels.push_back(
          {&layer, {WasErased(*plan.stack) ? std::nullopt : saved->value, saved->name}});
    }
    std::sort(plan.levels.begin(), plan.levels.end(),
              [](const Plan::Level& a, const Plan::Level& b) {
                return a.layer->raised_at < b.layer->raised_at;
              });
  }

  bool MustWrite(Change change) const {
    // Even if TZ is the same: native code may have put it back without telling Date.
    if (!IsOfMainThread() || IsZone(change.name)) return true;
    const auto live = live_.find(FoldName(change.name));
    if (live == live_.end()) return change.value != nullptr;
    // A value that fills the room may have been cut.
    const std::string& value = *live->second.value;
    return !change.value || value != change.value || value.size() >= checkpoint_.base->size();
  }

  void Relink(Plan& plan) noexcept {
    for (Layer* layer : plan.dropped) Free(*layer);
    plan.stack->bottom = nullptr;
    plan.stack->top = nullptr;
    Variable* beneath = &plan.base;
    for (auto& [layer, value] : plan.levels) {
      if (layer->thread == &thread_) {
        Adopt(revived_, *layer);
      } else if (IsOfMainThread() && layer->raised_at > checkpoint_.taken_at) {
        layer->is_undone_by_main = true;
      }
      layer->kept = std::move(*beneath);
      PutOnTop(*layer);
      beneath = &value;
    }
  }

  const Lock& lock_;
  const Checkpoint& checkpoint_;
  Thread& thread_;
  Variables saved_base_;
  Variables live_;
  std::list<Plan> plans_;
  std::unordered_map<const Stack*, Plan*> plans_by_stack_;
  std::list<Layer> revived_;
};

void ForgetEndedScopes(Thread& thread) noexcept {
  for (auto scope = thread.layers.begin(); scope != thread.layers.end();) {
    scope = scope->second.empty() ? thread.layers.erase(scope) : std::next(scope);
  }
}

void SettleWrites(const Lock& lock, Thread& thread) noexcept {
  const auto writes = thread.layers.find(kNoScope);
  if (writes == thread.layers.end()) return;
  for (Layer& layer : writes->second) Settle(lock, layer);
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
      if (!is_own && (!MayBeSettled(layer) || layer.is_undone_by_main)) return;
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
  if (const int error = Restoration(lock, checkpoint).Perform(names)) return error;
  Thread& thread = *this_thread;
  ForgetEndedScopes(thread);
  const bool is_main_thread = checkpoint.base.has_value();
  if (is_main_thread) return 0;
  --thread.open_checkpoints;
  if (thread.open_checkpoints == 0) SettleWrites(lock, thread);
  return 0;
}

void Settle(const Lock&, Layer& layer) noexcept {
  // The layer above keeps this one's value. Swapped beforehand, that is what it gets handed.
  if (layer.above) std::swap(layer.kept, layer.above->kept);
  TakeOff(layer);
  try {
    if (layer.made_at < last_main_checkpoint) settled_layers.emplace(layer.stack, layer.made_at);
  } catch (const std::bad_alloc&) {
    // That checkpoint will then undo the write, like one that was made after it.
  }
}

}  // namespace libc_env
