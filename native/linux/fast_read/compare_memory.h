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

// `count` words of live memory, and what they were.
struct Comparison {
  const Word* live;
  const Word* known;
  size_t count;
};

inline Word Differences(const Comparison& comparison) {
  Word differences = 0;
  for (size_t i = 0; i < comparison.count; ++i) {
    differences |= __atomic_load_n(comparison.live + i, __ATOMIC_ACQUIRE) ^ comparison.known[i];
  }
  return differences;
}

#ifdef LIBC_ENV_AVX2

inline const bool has_avx2 = [] {
  unsigned a;
  unsigned b;
  unsigned c;
  unsigned d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return false;
  // Whether the kernel saves the wide registers.
  asm("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}();

// In assembly, as C++ has no vector load that may meet a store.
[[gnu::target("avx2")]] inline __m256i FourDifferences(const Comparison& comparison, size_t at) {
  __m256i words = _mm256_loadu_si256(reinterpret_cast<const __m256i_u*>(comparison.known + at));
  asm volatile("vpxor %1, %0, %0"
               : "+x"(words)
               : "m"(*reinterpret_cast<const __m256i_u*>(comparison.live + at)));
  return words;
}

// The last four words are loaded on their own, so `count` need not be a multiple of four.
[[gnu::target("avx2"), gnu::always_inline]] inline __m256i WideDifferences(
    const Comparison& comparison) {
  if (comparison.count < 4) return _mm256_set1_epi64x(Differences(comparison));
  __m256i all = FourDifferences(comparison, comparison.count - 4);
  size_t at = 0;
  for (; at + 16 < comparison.count; at += 16) {
    all |= FourDifferences(comparison, at) | FourDifferences(comparison, at + 4) |
           FourDifferences(comparison, at + 8) | FourDifferences(comparison, at + 12);
  }
  for (; at + 4 < comparison.count; at += 4) all |= FourDifferences(comparison, at);
  return all;
}

// A cache line at a time. One that starts with a live word lies within that word's page.
[[gnu::target("avx2")]] inline size_t CountSameLines(const Comparison& comparison, size_t at) {
  for (; at + 8 <= comparison.count; at += 8) {
    const __m256i line = FourDifferences(comparison, at) | FourDifferences(comparison, at + 4);
    if (!_mm256_testz_si256(line, line)) break;
  }
  return at;
}

#endif

// For an array that may have shrunk, and whose end would show as a difference.
inline bool SameUpToFirstDifference(const Comparison& comparison) {
  size_t at = 0;
#ifdef LIBC_ENV_AVX2
  for (;
       at < comparison.count && reinterpret_cast<uintptr_t>(comparison.live + at) % kCacheLine != 0;
       ++at) {
    if (comparison.live[at] != comparison.known[at]) return false;
  }
  if (has_avx2) at = CountSameLines(comparison, at);
#endif
  while (at < comparison.count && comparison.live[at] == comparison.known[at]) ++at;
  return at == comparison.count;
}

}  // namespace libc_env
