// Node reaches the real environment through one C++ object. The guard points that object at a copy
// of its virtual table in which one entry, Clone, is ours. No code of Node's is changed.
#include "copy_guard.h"

#include <algorithm>
#include <atomic>
#include <iterator>

#include "../host_symbols.h"
#include "write_pause.h"

namespace libc_env {
namespace {

// The layouts below are private to Node, so the guard is limited to the versions that CI runs.
constexpr uint32_t kTestedMajorVersions[] = {20, 22, 24, 26};

// In the Itanium C++ ABI, an object points two words into its class's table: past the offset to the
// top of the object and the type information.
constexpr size_t kHeaderWords = 2;
// Node's table has 13 or 14 words, and nothing tells its size at run time. So Clone is sought only
// in the first 13, and the copy is generous in case a later release adds a method.
constexpr size_t kShortestTableWords = 13;
constexpr size_t kCopiedWords = 32;

// Stands for the std::shared_ptr that Clone returns, which may come from another C++ library than
// ours. The destructor makes the compiler return it through a hidden pointer, as Node's compiler
// does, so Node's result is built directly in its caller's frame and we never touch it.
struct SharedPointer {
  void* words[2];
  ~SharedPointer() {}
};
using CloneFunction = SharedPointer(const void* object, void* isolate);
using TablePointer = std::atomic<void* const*>;

// These are written once, under the lock, before the object is pointed at the table.
CloneFunction* nodes_clone = nullptr;
void* guarded_table[kCopiedWords];
bool is_installed = false;

SharedPointer GuardedClone(const void* object, void* isolate) {
  const WritePause pause;
  return nodes_clone(object, isolate);
}

bool IsTested(uint32_t major_version) {
  const auto end = std::end(kTestedMajorVersions);
  return std::find(std::begin(kTestedMajorVersions), end, major_version) != end;
}

}  // namespace

void InstallCopyGuard(const Lock&, uint32_t node_major_version) {
  if (is_installed || !IsTested(node_major_version)) return;
  // A shared_ptr begins with the address of its object, and the object with its table pointer.
  const auto shared_pointer = static_cast<TablePointer**>(FindHostSymbol(kSystemEnvironment));
  const auto table = static_cast<void* const*>(FindHostSymbol(kRealEnvStoreTable));
  void* const clone = FindHostSymbol(kCloneEnvironment);
  if (!shared_pointer || !*shared_pointer || !table || !clone) return;

  TablePointer& table_pointer = **shared_pointer;
  if (table_pointer.load() != table + kHeaderWords) return;
  const size_t slot = std::find(table, table + kShortestTableWords, clone) - table;
  if (slot == kShortestTableWords) return;

  nodes_clone = reinterpret_cast<CloneFunction*>(clone);
  std::copy_n(table, kCopiedWords, guarded_table);
  guarded_table[slot] = reinterpret_cast<void*>(GuardedClone);
  table_pointer.store(guarded_table + kHeaderWords);
  is_installed = true;
}

bool IsCopyGuardInstalled(const Lock&) { return is_installed; }

}  // namespace libc_env
