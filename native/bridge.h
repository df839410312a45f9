// Helpers for passing values between JavaScript and the addon through Node-API.
//
// Names and values cross as Latin-1 strings, in which each character stands for one byte. A failure
// is returned as a negative errno, from which TypeScript makes the error. Bindings read their
// arguments before they take the environment lock, and create their results after releasing it,
// because no JavaScript may run while the lock is held (host.h).
#pragma once

#include <napi.h>

#include <cerrno>
#include <new>

#include "environment.h"

namespace libc_env {

using Info = Napi::CallbackInfo;

inline void Check(napi_env env, napi_status status) {
  if (status != napi_ok) throw Napi::Error::New(env);
}

inline void AppendBytes(std::string& bytes, Napi::Value value) {
  size_t size;
  Check(value.Env(), napi_get_value_string_latin1(value.Env(), value, nullptr, 0, &size));
  const size_t start = bytes.size();
  bytes.resize(start + size);
  Check(value.Env(),
        napi_get_value_string_latin1(value.Env(), value, &bytes[start], size + 1, &size));
}

inline std::string Bytes(Napi::Value value) {
  std::string bytes;
  AppendBytes(bytes, value);
  return bytes;
}

// A string argument as a C string, or null if the argument is `undefined` or any other non-string.
// Most strings fit the inline buffer, and then need only one Node-API call and no allocation.
class Argument {
 public:
  explicit Argument(Napi::Value value) {
    size_t size;
    if (napi_get_value_string_latin1(value.Env(), value, head_, sizeof head_, &size) != napi_ok) {
      return;
    }
    if (size == sizeof head_ - 1) AppendBytes(whole_, value);
    text_ = whole_.empty() ? head_ : whole_.c_str();
  }
  Argument(const Argument&) = delete;
  operator const char*() const { return text_; }

 private:
  char head_[256];
  std::string whole_;
  const char* text_ = nullptr;
};

// Parses the changes of a bulk write. The argument is a string, or an array of strings to be
// concatenated, in which "name=value\0" sets a variable and "name\0" removes one. Bulk reads pass
// their names in the second form. `changes` points into this object.
class Batch {
 public:
  explicit Batch(Napi::Value value) {
    if (value.IsString()) {
      AppendBytes(text_, value);
    } else {
      const auto chunks = value.As<Napi::Array>();
      for (uint32_t i = 0; i < chunks.Length(); ++i) AppendBytes(text_, chunks.Get(i));
    }
    for (size_t at = 0; at < text_.size();) {
      char* const name = &text_[at];
      at += strlen(name) + 1;
      char* const equals = strchr(name, '=');
      if (equals) *equals = '\0';
      changes.push_back({name, equals ? equals + 1 : nullptr});
    }
  }
  Batch(const Batch&) = delete;

  std::vector<Change> changes;

 private:
  std::string text_;
};

// Converts a JavaScript array of file descriptors.
inline std::vector<int> Descriptors(Napi::Value value) {
  const auto array = value.As<Napi::Array>();
  std::vector<int> descriptors;
  for (uint32_t i = 0; i < array.Length(); ++i) descriptors.push_back(array.Get(i).ToNumber());
  return descriptors;
}

inline Napi::Value ToJs(Napi::Env env, std::optional<std::string_view> bytes) {
  if (!bytes) return env.Undefined();
  if (bytes->size() > kLongestString) throw TooLong();
  napi_value text;
  Check(env, napi_create_string_latin1(env, bytes->data(), bytes->size(), &text));
  return {env, text};
}

inline Napi::Value ToJsArray(Napi::Env env, const std::vector<MaybeBytes>& values) {
  Napi::Array array = Napi::Array::New(env, values.size());
  for (uint32_t i = 0; i < values.size(); ++i) array.Set(i, ToJs(env, values[i]));
  return array;
}

inline Napi::Value Integer(Napi::Env env, int64_t number) {
  napi_value value;
  Check(env, napi_create_int64(env, number, &value));
  return {env, value};
}

// Calls a binding, and turns the C++ exceptions of environment.h into negative errnos.
template <Napi::Value (*Body)(const Info&)>
Napi::Value ReportingFailures(const Info& info) {
  try {
    return Body(info);
  } catch (const std::bad_alloc&) {
    return Integer(info.Env(), -ENOMEM);
  } catch (const TooLong&) {
    return Integer(info.Env(), -E2BIG);
  }
}

// Calls `write`, which returns 0 or an errno, and returns whether it succeeded. The fast paths use
// this because they do not report why they failed: JavaScript retries through the general function,
// and gets the error from that.
template <typename Write>
bool Succeeds(Write write) {
  try {
    return write() == 0;
  } catch (const std::bad_alloc&) {
    return false;
  } catch (const TooLong&) {
    return false;
  }
}

template <Napi::Value (*Body)(const Info&)>
void Export(Napi::Object exports, const char* name, void* data = nullptr) {
  exports[name] = Napi::Function::New<ReportingFailures<Body>>(exports.Env(), name, data);
}

// Exports a plain Node-API callback, which must catch its own C++ exceptions. The fast paths use
// this to avoid Napi::CallbackInfo, which fetches six arguments on every call.
inline void ExportBare(Napi::Object exports, const char* name, napi_callback body,
                       void* data = nullptr) {
  napi_value function;
  Check(exports.Env(),
        napi_create_function(exports.Env(), name, NAPI_AUTO_LENGTH, body, data, &function));
  exports[name] = function;
}

}  // namespace libc_env
