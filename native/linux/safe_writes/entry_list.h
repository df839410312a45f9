// The list in which a write prepares the next environment: the "name=value" entries in order, with
// a hash of each name.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

namespace libc_env {

// The hash is a wchar_t so that a list of hashes can be a std::wstring, whose find() uses libc's
// vectorized wmemchr.
using NameHash = wchar_t;

inline uint64_t Mix(uint64_t bits) {
  bits = (bits ^ bits >> 32) * 0x9E3779B97F4A7C15;
  return bits ^ bits >> 29;
}

// Every write hashes a name and a value, so this function is inline and reads eight bytes at a
// time.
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

  // A hash of the names and their order, but not of the values. It is the sum of a hash of each
  // pair of adjacent names, so adding or removing one name updates it without visiting the other
  // names.
  uint64_t key() const { return key_; }

  // Returns the key that a list of only the first `count` entries would have.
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

  // Whether a name may appear twice. The addon never adds a duplicate, but the parent process or
  // another library can.
  bool may_have_duplicates = false;

 private:
  // Returns the term of the key for the name at `index` and its predecessor, or 0 past the end.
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
