// Stores the process's record of writes to undo: a stack of layers for each variable, and the
// threads that own the layers. stacks.h explains the terms and the rules.
#include "stacks.h"

#include <algorithm>

namespace libc_env {
namespace {

// These containers are never destroyed, because another thread may still be using them while the
// process exits and runs static destructors.
auto& stacks_by_folded_name = *new std::unordered_map<std::string, Stack>;
auto& threads = *new std::list<Thread>;

Time last_tick = 0;
Time last_erasure = 0;

void Wipe(Variable& variable) {
  if (!variable.value) return;
  // Without volatile, the compiler could omit these writes, because the memory is about to be
  // freed.
  std::fill_n(static_cast<volatile char*>(variable.value->data()), variable.value->size(), '\0');
  variable.value.reset();
}

}  // namespace

Time Tick(const Lock&) { return ++last_tick; }

Stack& StackFor(const Lock&, const char* name) {
  auto& [key, stack] = *stacks_by_folded_name.try_emplace(FoldName(name)).first;
  stack.name = key.c_str();
  return stack;
}

Stack* FindStack(const Lock&, const char* name) {
  const auto found = stacks_by_folded_name.find(FoldName(name));
  return found == stacks_by_folded_name.end() ? nullptr : &found->second;
}

Thread& ThisThread(const Lock&) {
  if (!this_thread) this_thread = &threads.emplace_back();
  return *this_thread;
}

std::list<Thread>& AllThreads(const Lock&) { return threads; }

void ForgetThisThread(const Lock&) {
  threads.remove_if([](const Thread& thread) { return &thread == this_thread; });
  this_thread = nullptr;
}

Layer* NewestLayer(const Stack& stack, const Thread* thread) {
  Layer* layer = stack.top;
  while (layer && layer->thread != thread) layer = layer->below;
  return layer;
}

Variable RealVariable(const Lock& lock, const Stack& stack) {
  return {Copy(Get(lock, stack.name)), StoredSpelling(lock, stack.name)};
}

Variable ValueOf(const Lock& lock, const Layer& layer) {
  return layer.above ? layer.above->kept : RealVariable(lock, *layer.stack);
}

Change ChangeTo(const Stack& stack, const Variable& variable) {
  const char* const name = variable.spelling.empty() ? stack.name : variable.spelling.c_str();
  return {name, variable.value ? variable.value->c_str() : nullptr};
}

Layer& AddLayer(std::list<Layer>& pending, Stack& stack, Thread& thread, Time scope, Time now) {
  Layer& layer = pending.emplace_back();
  layer.stack = &stack;
  layer.thread = &thread;
  layer.scope = scope;
  layer.place = std::prev(pending.end());
  layer.made_at = now;
  layer.raised_at = now;
  layer.is_of_test_file = thread.runs_test_file;
  return layer;
}

void Adopt(std::list<Layer>& pending, Layer& layer) noexcept {
  std::list<Layer>& own = layer.thread->layers.find(layer.scope)->second;
  own.splice(own.end(), pending, layer.place);
}

void PutOnTop(Layer& layer) noexcept {
  Stack& stack = *layer.stack;
  layer.below = stack.top;
  layer.above = nullptr;
  if (stack.top) {
    stack.top->above = &layer;
  } else {
    stack.bottom = &layer;
  }
  stack.top = &layer;
}

void TakeOff(Layer& layer) noexcept {
  Stack& stack = *layer.stack;
  if (layer.above) {
    std::swap(layer.above->kept, layer.kept);
    layer.above->below = layer.below;
  } else {
    stack.top = layer.below;
  }
  if (layer.below) {
    layer.below->above = layer.above;
  } else {
    stack.bottom = layer.above;
  }
}

void Free(Layer& layer) noexcept {
  layer.thread->layers.find(layer.scope)->second.erase(layer.place);
}

void EmptyLayers(const Lock& lock, Stack& stack) noexcept {
  for (Layer* layer = stack.top; layer; layer = layer->below) Wipe(layer->kept);
  last_erasure = Tick(lock);
  stack.erased_at = last_erasure;
}

Time LastErasure(const Lock&) { return last_erasure; }

}  // namespace libc_env
