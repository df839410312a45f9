// An environment in the making: its entries in order, with hashes of their names.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace libc_env {

// A wchar_t, so that libc's vectorised wmemchr searches for it.
using NameHash = wchar_t;

inline NameHash HashName(std::string_view name) {
  return static_cast<NameHash>(std::hash<std::string_view>()(name));
}

class Sequence {
 public:
  const std::vector<char*>& entries() const { return entries_; }
  const std::wstring& names() const { return names_; }
  size_t size() const { return entries_.size(); }

  // Stands for the names and their order. It is a sum over neighbouring pairs, so that a single
  // write need not look at the other names.
  uint64_t key() const { return key_; }

  uint64_t KeyOfFirst(size_t count) const {
    uint64_t key = key_;
    for (size_t i = count; i < size(); ++i) key -= LinkAt(i);
    return key;
  }

  void Reserve(size_t count) {
    entries_.reserve(count);
    names_.reserve(count);
  }

  void Append(char* entry, NameHash name) {
    entries_.push_back(entry);
    names_.push_back(name);
    key_ += LinkAt(size() - 1);
  }

  void Erase(size_t index) {
    key_ -= LinkAt(index) + LinkAt(index + 1);
    entries_.erase(entries_.begin() + index);
    names_.erase(index, 1);
    key_ += LinkAt(index);
  }

  void Overwrite(size_t index, char* entry) { entries_[index] = entry; }

  // Only other code brings duplicates.
  bool may_have_duplicates = false;

 private:
  uint64_t LinkAt(size_t index) const {
    if (index >= size()) return 0;
    const uint64_t before = index > 0 ? static_cast<uint32_t>(names_[index - 1]) : 1;
    uint64_t link = (before << 32 | static_cast<uint32_t>(names_[index])) * 0x9E3779B97F4A7C15;
    link = (link ^ link >> 32) * 0xD6E8FEB86659FD93;
    return link ^ link >> 32;
  }

  std::vector<char*> entries_;
  std::wstring names_;
  uint64_t key_ = 0;
};

}  // namespace libc_env
