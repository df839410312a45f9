// Reads the arguments of the fast paths for writing. Most names and values are short ASCII strings,
// which need no encoding. Checking for that while copying the string is several times as fast as a
// check in JavaScript followed by a copy.
#pragma once

#include <node_api.h>

#include <cstddef>
#include <cstring>

#include "../environment.h"

namespace libc_env {

class ShortAscii {
 public:
  // Copies `value` into `text`. Returns false unless `value` is a string of fewer than kRoom - 1
  // ASCII characters, none of which is NUL.
  bool Read(napi_env env, napi_value value) {
    char16_t units[kRoom];
    if (napi_get_value_string_utf16(env, value, units, kRoom, &size) != napi_ok) return false;
    char16_t bits = 0;
    for (size_t i = 0; i < size; ++i) {
      // Subtracting 1 turns a NUL into 0xFFFF, so the test for ASCII below also rejects NUL.
      bits |= units[i] | static_cast<char16_t>(units[i] - 1);
      text[i] = static_cast<char>(units[i]);
    }
    text[size] = '\0';
    return bits < 0x80 && size < kRoom - 1;
  }

  static constexpr size_t kRoom = 256;
  char text[kRoom];
  size_t size;

  bool IsName() const { return size > 0 && !memchr(text, '=', size); }
};

class AsciiChange {
 public:
  // Returns false unless both arguments are short ASCII strings and `name` is a valid variable
  // name.
  bool Read(napi_env env, napi_value name, napi_value value) {
    return name_.Read(env, name) && name_.IsName() && value_.Read(env, value);
  }

  Change Get() const { return {name_.text, value_.text}; }

 private:
  ShortAscii name_;
  ShortAscii value_;
};

}  // namespace libc_env
