// Puts the changes of a bulk write into a hash table by name, so that one pass over the environment
// can apply them all. If a name is changed more than once, the last change wins.
#pragma once

#include "../../environment.h"
#include "entry_list.h"
#include "string_pool.h"

namespace libc_env {

class ChangeTable {
 public:
  struct Item {
    std::string_view name;
    NameHash hash;
    // The new "name=value" string, or null to remove the variable.
    char* entry;
    // Whether the caller has already applied this change to the list of entries that it is
    // building.
    bool placed;
  };

  explicit ChangeTable(const std::vector<Change>& changes) {
    size_t size = 16;
    while (size < 2 * changes.size()) size *= 2;
    table_.resize(size);
    items.reserve(changes.size());
    for (const Change& change : changes) {
      const std::string_view name = change.name;
      const NameHash hash = HashName(name);
      Item*& item = Slot(hash, [&](std::string_view other) { return other == name; });
      if (!item) item = &items.emplace_back(Item{name, hash, nullptr, false});
      item->entry = change.value ? InternEntry(name, hash, change.value) : nullptr;
    }
  }

  // Returns the change to the variable of this "name=value" entry, or null if there is none.
  Item* For(const char* entry, NameHash hash) {
    return Slot(hash, [&](std::string_view name) { return HasName(entry, name); });
  }

  std::vector<Item> items;

 private:
  template <typename IsWanted>
  Item*& Slot(NameHash hash, IsWanted is_wanted) {
    for (size_t i = static_cast<uint32_t>(hash);; ++i) {
      Item*& item = table_[i & (table_.size() - 1)];
      if (!item || (item->hash == hash && is_wanted(item->name))) return item;
    }
  }

  std::vector<Item*> table_;
};

}  // namespace libc_env
