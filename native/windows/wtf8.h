// Converts between Windows' UTF-16 strings and WTF-8, which is UTF-8 extended to encode unpaired
// surrogates. Any name or value that Windows can store therefore survives conversion to bytes and
// back. Windows' own conversion functions would replace or reject unpaired surrogates.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace libc_env {

// Returns how many continuation bytes follow the first byte in this code point's UTF-8 encoding.
inline int TailLengthOf(uint32_t point) {
  if (point < 0x80) return 0;
  if (point < 0x800) return 1;
  return point < 0x10000 ? 2 : 3;
}

inline int TailLengthAfter(uint32_t lead) {
  if (lead < 0xC0) return 0;
  if (lead < 0xE0) return 1;
  return lead < 0xF0 ? 2 : 3;
}

inline std::string ToBytes(std::wstring_view text) {
  std::string bytes;
  bytes.reserve(text.size());
  for (size_t i = 0; i < text.size(); ++i) {
    uint32_t point = text[i];
    const bool is_surrogate_pair =
        point >> 10 == 0x36 && i + 1 < text.size() && text[i + 1] >> 10 == 0x37;
    if (is_surrogate_pair) {
      ++i;
      point = 0x10000 + ((point & 0x3FF) << 10) + (text[i] & 0x3FF);
    }
    int tail = TailLengthOf(point);
    constexpr uint32_t kLead[] = {0x00, 0xC0, 0xE0, 0xF0};
    bytes += static_cast<char>(kLead[tail] | point >> (6 * tail));
    while (tail-- > 0) bytes += static_cast<char>(0x80 | (point >> (6 * tail) & 0x3F));
  }
  return bytes;
}

// Returns nullopt if the bytes are not valid WTF-8, that is, if ToBytes would not reproduce them.
inline std::optional<std::wstring> ToWide(std::string_view bytes) {
  std::wstring text;
  for (size_t i = 0; i < bytes.size();) {
    uint32_t point = static_cast<uint8_t>(bytes[i++]);
    int tail = TailLengthAfter(point);
    if (tail > 0) point &= 0x3F >> tail;
    for (; tail > 0 && i < bytes.size(); --tail) point = point << 6 | (bytes[i++] & 0x3F);
    if (point >= 0x10000) {
      text += static_cast<wchar_t>(0xD800 | ((point - 0x10000) >> 10 & 0x3FF));
      point = 0xDC00 | (point & 0x3FF);
    }
    text += static_cast<wchar_t>(point);
  }
  if (ToBytes(text) != bytes) return std::nullopt;
  return text;
}

}  // namespace libc_env
