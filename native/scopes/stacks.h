// The stacks of layers behind scopes, checkpoints and test files. All here needs the lock.
#pragma once

#include <cstdint>
#include <list>
#include <string>
#include <unordered_map>
#include <vector>

#include "../environment.h"

namespace libc_env {

// There is one environment, so the record of what to undo in it belongs to the process too. These
// are its rules.
//
// 1. Each name has one stack of layers. A layer belongs to a thread, and keeps what lay beneath it.
//    Its own value is therefore what the next layer keeps or, for the top one, the real variable.
//
// 2. A scope puts a layer on top of the stack of each name that it writes.
//
// 3. A layer that ends on top writes back what it kept. One that ends under another writes nothing,
//    and hands what it kept to that one. So scopes of any threads can end in any order, and the
//    original is back after the last.
//
// 4. A plain write changes the real variable, and so the value of whichever layer is on top.
//
// 5. While a worker has a checkpoint open, its plain writes are layers too. Such a write moves the
//    thread's newest layer of that name to the top, or else makes a layer that is of no scope. So a
//    thread has at most one of those for a name, however many checkpoints it drops.
//
// 6. A checkpoint is a copy of the thread's layers, which JavaScript holds. Restoring it makes them
//    what they were. On the main thread it also copies and restores what lies beneath all layers.
//    It never ends a layer of another thread's.
//
// 7. When a worker ends, so do its scopes. Its other layers are committed: they go, but their
// values
//    stay, as if they had been plain writes. That also happens once it has no checkpoint open.
//
// 8. A test file in a thread is a checkpoint whose layers end with the thread, and are hidden from
//    the process.env of other such files (test_files.h).
//
// 9. Erasing a name empties what all its layers keep, and what older checkpoints hold for it.
//
// Every change first allocates what it needs, then writes the environment, and only then touches
// the stacks, in ways that cannot fail.

// Counts the events of all threads, from 1. A scope's number is the time at which it began.
using Time = int64_t;
constexpr Time kNoScope = 0;

// What a name holds at one level of its stack.
struct Variable {
  MaybeBytes value;
  std::string spelling;  // Only where names ignore case.
};

struct Layer;

struct Stack {
  const char* name = nullptr;
  Layer* bottom = nullptr;
  Layer* top = nullptr;
  Time erased_at = 0;
  // The change that last took this stack in hand, so that it can pass over a name that comes twice.
  Time visited_at = 0;
};

struct Thread {
  // By the number of their scope, or under kNoScope.
  std::unordered_map<Time, std::list<Layer>> layers;
  int64_t open_checkpoints = 0;  // Always 0 on the main thread.
  bool runs_test_file = false;
};

struct Layer {
  Stack* stack = nullptr;
  Layer* below = nullptr;
  Layer* above = nullptr;
  Variable kept;

  Thread* thread = nullptr;
  Time scope = kNoScope;
  std::list<Layer>::iterator place;  // in thread->layers[scope]

  Time made_at = 0;
  Time raised_at = 0;  // Each stack is in the order of these.
  bool is_of_test_file = false;

  // A checkpoint of the main thread's has been restored since it was raised, so it is not to be
  // committed.
  bool is_undone_by_main = false;
};

Time Tick(const Lock&);

// Stacks are never freed, as with the strings of the entries that they stand for.
Stack& StackFor(const Lock&, const char* name);
Stack* FindStack(const Lock&, const char* name);

// Null until the calling thread has had a scope or a checkpoint.
inline thread_local Thread* this_thread = nullptr;
Thread& ThisThread(const Lock&);
std::list<Thread>& AllThreads(const Lock&);
// The thread must have no layers left.
void ForgetThisThread(const Lock&);

template <typename Visit>
void ForEachLayer(Thread& thread, Visit visit) {
  for (auto& [scope, layers] : thread.layers) {
    for (Layer& layer : layers) visit(layer);
  }
}

// Null if the thread has none on this stack.
Layer* NewestLayer(const Stack&, const Thread*);

Variable RealVariable(const Lock&, const Stack&);
Variable ValueOf(const Lock&, const Layer&);
// The write that makes this the real variable. It points into both arguments.
Change ChangeTo(const Stack&, const Variable&);

// A layer that is on no stack yet, and that stays in `pending` until it is adopted.
Layer& AddLayer(std::list<Layer>& pending, Stack&, Thread&, Time scope, Time now);
// Moves a layer from `pending` to its thread, whose list for that scope must be there already.
void Adopt(std::list<Layer>& pending, Layer&) noexcept;

void PutOnTop(Layer&) noexcept;
// Takes a layer off its stack and, by rule 3, hands what it kept to the one above.
void TakeOff(Layer&) noexcept;
// Frees a layer that is on no stack.
void Free(Layer&) noexcept;

// Rule 9, once the real variable has gone.
void EmptyLayers(const Lock&, Stack&) noexcept;
// The time of the last erasure of any name, or 0.
Time LastErasure(const Lock&);

}  // namespace libc_env
