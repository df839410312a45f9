// An environment that is being prepared: its entries in order, with hashes of their names.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

namespace libc_env {

// A wchar_t, so that libc's vectorised wmemchr searches for it.
using NameHash = wchar_t;

inline uint64_t Mix(uint64_t bits) {
  bits = (bits ^ bits >> 32) * 0x9E3779B97F4A7C15;
  return bits ^ bits >> 29;
}

// A word at a time and inline, as every write hashes a name and a value.
inline uint64_t Hash(std::string_view text, uint64_t hash) {
  uint64_t word = 0;
  if (text.size() < sizeof word) {
    for (const unsigned char letter : text) word = word << 8 | letter;
  } else {
    for (size_t at = 0; at + sizeof word < text.size(); at += sizeof word) {
      memcpy(&word, &text[at], sizeof word);
      hash = Mix(hash + word);
    }
    memcpy(&word, &text[text.size() - sizeof word], sizeof word);
  }
  return Mix(Mix(hash + word) + text.size());
}

inline NameHash HashName(std::string_view name) { return static_cast<NameHash>(Hash(name, 0)); }

class EntryList {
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
    return Mix(Mix(before << 32 | static_cast<uint32_t>(names_[index])));
  }

  std::vector<char*> entries_;
  std::wstring names_;
  uint64_t key_ = 0;
};

}  // namespace libc_env
