// Copies a JavaScript string and checks in the same pass that it is short ASCII, as most names and
// values are. That is several times as quick as a check in JavaScript followed by a copy.
#pragma once

#include <node_api.h>

#include <cstddef>
#include <cstring>

#include "../environment.h"

namespace libc_env {

class ShortAscii {
 public:
  // False, unless this is a short string of ASCII without NUL.
  bool Read(napi_env env, napi_value value) {
    char16_t units[kRoom];
    if (napi_get_value_string_utf16(env, value, units, kRoom, &size) != napi_ok) return false;
    char16_t bits = 0;
    for (size_t i = 0; i < size; ++i) {
      // Subtracting 1 turns a NUL into 0xFFFF, so it fails the same test.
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
  // False, unless both are short ASCII and a variable can have that name.
  bool Read(napi_env env, napi_value name, napi_value value) {
    return name_.Read(env, name) && name_.IsName() && value_.Read(env, value);
  }

  Change Get() const { return {name_.text, value_.text}; }

 private:
  ShortAscii name_;
  ShortAscii value_;
};

}  // namespace libc_env
