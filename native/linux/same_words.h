// Compares memory that another thread may be storing to, which memcmp must not be given. Each
// aligned word is loaded whole.
#pragma once

#include <cstddef>
#include <cstdint>

// ThreadSanitizer cannot see into the assembly, so it gets the portable loop.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#define LIBC_ENV_AVX2
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace libc_env {

typedef uintptr_t __attribute__((may_alias)) Word;

constexpr size_t kCacheLine = 64;

struct Stretch {
  const Word* live;
  const Word* known;
  size_t count;
};

inline Word Differences(const Stretch& stretch) {
  Word differences = 0;
  for (size_t i = 0; i < stretch.count; ++i) {
    differences |= __atomic_load_n(stretch.live + i, __ATOMIC_ACQUIRE) ^ stretch.known[i];
  }
  return differences;
}

#ifdef LIBC_ENV_AVX2

inline const bool has_avx2 = [] {
  unsigned a, b, c, d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return false;
  // Whether the kernel saves the wide registers.
  asm("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}();

// In assembly, as C++ has no vector load that may meet a store.
[[gnu::target("avx2")]] inline __m256i FourDifferences(const Stretch& stretch, size_t at) {
  __m256i words = _mm256_loadu_si256(reinterpret_cast<const __m256i_u*>(stretch.known + at));
  asm volatile("vpxor %1, %0, %0"
               : "+x"(words)
               : "m"(*reinterpret_cast<const __m256i_u*>(stretch.live + at)));
  return words;
}

// The last step overlaps the one before it.
[[gnu::target("avx2"), gnu::always_inline]] inline __m256i WideDifferences(const Stretch& stretch) {
  if (stretch.count < 4) return _mm256_set1_epi64x(Differences(stretch));
  __m256i all = FourDifferences(stretch, stretch.count - 4);
  size_t at = 0;
  for (; at + 16 < stretch.count; at += 16) {
    all |= FourDifferences(stretch, at) | FourDifferences(stretch, at + 4) |
           FourDifferences(stretch, at + 8) | FourDifferences(stretch, at + 12);
  }
  for (; at + 4 < stretch.count; at += 4) all |= FourDifferences(stretch, at);
  return all;
}

// A cache line at a time. One that starts with a live word lies within that word's page.
[[gnu::target("avx2")]] inline size_t CountSameLines(const Stretch& stretch, size_t at) {
  for (; at + 8 <= stretch.count; at += 8) {
    const __m256i line = FourDifferences(stretch, at) | FourDifferences(stretch, at + 4);
    if (!_mm256_testz_si256(line, line)) break;
  }
  return at;
}

#endif

// For an array that may have shrunk, and whose end would show as a difference.
inline bool SameUpToFirstDifference(const Stretch& stretch) {
  size_t at = 0;
#ifdef LIBC_ENV_AVX2
  for (; at < stretch.count && reinterpret_cast<uintptr_t>(stretch.live + at) % kCacheLine != 0;
       ++at) {
    if (stretch.live[at] != stretch.known[at]) return false;
  }
  if (has_avx2) at = CountSameLines(stretch, at);
#endif
  while (at < stretch.count && stretch.live[at] == stretch.known[at]) ++at;
  return at == stretch.count;
}

}  // namespace libc_env
