// Declares the record of what to undo in the environment when a scope ends, a checkpoint is
// restored or a worker exits. The caller must hold the environment lock (host.h) to use anything in
// this file.
#pragma once

#include <cstdint>
#include <list>
#include <string>
#include <unordered_map>
#include <vector>

#include "../environment.h"

namespace libc_env {

// A scope is one call of ENV.with or ENV.override, which sets variables temporarily. A checkpoint
// saves the environment so that it can be restored later. A plain write is any ordinary write, such
// as ENV.set or setenv. The real variable is the one that libc's getenv returns.
//
// All threads share one environment, so they also share the record of what to undo. The record
// follows these rules, which other files cite by number.
//
// 1. Each variable has a stack of layers. A layer is one write that can be undone. It belongs to
//    the thread that made the write, and it keeps the value that the write replaced. The value that
//    the layer gives the variable is not stored in the layer: that value is kept by the layer above
//    or, for the top layer, is the real variable.
//
// 2. Beginning a scope puts a layer on top of the stack of each variable that the scope writes.
//
// 3. When the top layer ends, its kept value is written back to the real variable. When a lower
//    layer ends, nothing is written, and the layer above inherits the kept value. So the scopes of
//    all threads can end in any order, and the original value is back after the last has ended. For
//    example, starting from X=0:
//
//                               layers, bottom first     real X
//      scope A sets X=1         A keeps 0                1
//      scope B sets X=2         A keeps 0, B keeps 1     2
//      A ends                   B keeps 0                2
//      B ends                   none                     0
//
// 4. A plain write changes only the real variable. It thereby changes the value of the top layer,
//    and is undone when that layer ends.
//
// 5. A checkpoint is open from when it is taken until it is restored; one that is dropped stays
//    open. While a worker has a checkpoint open, its plain writes are recorded as layers too, so
//    that the checkpoint can undo them without undoing other threads' writes to other variables.
//    Such a write moves the worker's newest layer of the variable to the top of the stack. If the
//    worker has no layer there, the write adds a layer that belongs to no scope (kNoScope). So a
//    thread has at most one kNoScope layer per variable, however many checkpoints it takes and
//    never restores.
//
// 6. A checkpoint is a copy of the thread's layers, and is stored in JavaScript. Restoring the
//    checkpoint replaces the thread's layers with the saved ones. On the main thread, a checkpoint
//    also saves and restores the base: the value that each variable would have if all layers ended.
//    Restoring never ends another thread's layer.
//
// 7. When a worker exits, its scopes end. Its kNoScope layers are committed: they are removed but
//    their values stay, as if the writes had never been recorded. They are also committed when the
//    worker restores its last open checkpoint. Rule 8 and Layer::is_undone_by_main are the
//    exceptions.
//
// 8. A Jest or Vitest test file that runs in a worker thread has a checkpoint open. Its layers
//    differ in two ways: they are undone, not committed, when the thread exits, and they are hidden
//    from the process.env of test files in other threads (test_files.h).
//
// 9. Erasing a variable (ENV.erase) discards the values that its layers keep, and checkpoints taken
//    before the erasure restore the variable as unset. So an erased secret never comes back.
//
// Every operation first allocates what it needs, then writes the environment, and only then updates
// the stacks, in steps that cannot fail. A failed operation therefore leaves both unchanged.

// A logical clock that orders the events of all threads, starting at 1. A scope is identified by
// the time at which the scope began.
using Time = int64_t;
constexpr Time kNoScope = 0;

// The state of a variable at one level of its stack. `value` is nullopt if the variable is unset.
struct Variable {
  MaybeBytes value;
  // The name's upper and lower case, to be restored on Windows. Empty if the stack's name will do.
  std::string spelling;
};

struct Layer;

// The layers of one variable, as a doubly linked list.
struct Stack {
  const char* name = nullptr;
  Layer* bottom = nullptr;
  Layer* top = nullptr;
  // When the variable was last erased, or 0 if it never was.
  Time erased_at = 0;
  // The time of the last operation that handled this stack. An operation compares this with its own
  // time to skip a variable that appears twice in its list of changes.
  Time visited_at = 0;
};

struct Thread {
  // Owns the thread's layers, grouped by their scope. Layers of plain writes are under kNoScope.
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
  // This layer's position in thread->layers[scope].
  std::list<Layer>::iterator place;

  Time made_at = 0;
  // When the layer was last put on top by a write. Each stack is sorted by this time.
  Time raised_at = 0;
  bool is_of_test_file = false;

  // True if the main thread has restored a checkpoint that is older than this layer's write. The
  // restoration could not end a worker's layer (rule 6), so the layer is undone instead of
  // committed when the worker exits.
  bool is_undone_by_main = false;
};

// Advances the clock and returns the new time.
Time Tick(const Lock&);

// StackFor creates the variable's stack if there is none, whereas FindStack returns null. Stacks
// are never freed, just as the "name=value" strings that the addon writes on Linux are never freed.
Stack& StackFor(const Lock&, const char* name);
Stack* FindStack(const Lock&, const char* name);

// The calling thread's record. Null until ThisThread creates it, which happens when the thread
// first uses a scope or a checkpoint, or runs a test file.
inline thread_local Thread* this_thread = nullptr;
Thread& ThisThread(const Lock&);
std::list<Thread>& AllThreads(const Lock&);
// Frees the calling thread's record. None of the thread's layers may still be on a stack.
void ForgetThisThread(const Lock&);

template <typename Visit>
void ForEachLayer(Thread& thread, Visit visit) {
  for (auto& [scope, layers] : thread.layers) {
    for (Layer& layer : layers) visit(layer);
  }
}

// Returns the thread's highest layer on this stack, or null if the thread has no layer there.
Layer* NewestLayer(const Stack&, const Thread*);

Variable RealVariable(const Lock&, const Stack&);
// Returns the value that the layer gives the variable, not the older value that it keeps (rule 1).
Variable ValueOf(const Lock&, const Layer&);
// Returns the write that gives the real variable this state. The result points into both arguments,
// so they must outlive it.
Change ChangeTo(const Stack&, const Variable&);

// Allocates a layer in `pending`, without putting it on the stack. If the write then fails,
// destroying `pending` frees the layer.
Layer& AddLayer(std::list<Layer>& pending, Stack&, Thread&, Time scope, Time now);
// Moves a layer from `pending` to its thread. thread->layers must already have a list for the
// layer's scope, because this function must not allocate.
void Adopt(std::list<Layer>& pending, Layer&) noexcept;

void PutOnTop(Layer&) noexcept;
// Unlinks a layer from its stack. The layer above, if any, inherits the kept value (rule 3). This
// function does not write the environment.
void TakeOff(Layer&) noexcept;
// Frees a layer without unlinking it. The caller must have unlinked it, or must rebuild the stack.
void Free(Layer&) noexcept;

// Zeroes and discards the values that the stack's layers keep, and records the time of the erasure
// (rule 9). Call this after the real variable has been removed.
void EmptyLayers(const Lock&, Stack&) noexcept;
// Returns when any variable was last erased, or 0 if none has been.
Time LastErasure(const Lock&);

}  // namespace libc_env
