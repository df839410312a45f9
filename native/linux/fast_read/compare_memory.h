// Compares memory that another thread may be writing at the same time. Passing such memory to
// memcmp would be a data race. These functions load each aligned word in one piece, so they see
// either its old or its new contents.
#pragma once

#include <cstddef>
#include <cstdint>

// ThreadSanitizer cannot instrument inline assembly, so builds with it use the portable loop.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#define LIBC_ENV_AVX2
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace libc_env {

typedef uintptr_t __attribute__((may_alias)) Word;

constexpr size_t kCacheLine = 64;

// `count` words of memory that may be changing (`live`), and an earlier copy of them (`known`).
struct Comparison {
  const Word* live;
  const Word* known;
  size_t count;
};

// Returns 0 if all words are equal.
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
  // AVX2 is usable only if the kernel also saves the 256-bit registers on a context switch.
  asm("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}();

// Returns the XOR of four live and four known words, starting at index `at`. The live words are
// loaded in assembly, because C++ has no atomic vector load, and an ordinary load would race with
// another thread's store.
[[gnu::target("avx2")]] inline __m256i FourDifferences(const Comparison& comparison, size_t at) {
  __m256i words = _mm256_loadu_si256(reinterpret_cast<const __m256i_u*>(comparison.known + at));
  asm volatile("vpxor %1, %0, %0"
               : "+x"(words)
               : "m"(*reinterpret_cast<const __m256i_u*>(comparison.live + at)));
  return words;
}

// Like Differences, four words at a time. The last four words are compared separately, and may
// overlap the others, so `count` need not be a multiple of four.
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

// Compares one cache line at a time from index `at`, which must start a line, and returns the index
// up to which all lines are equal. If a line's first word is readable, then so is the whole line,
// because a cache line never crosses a page boundary.
[[gnu::target("avx2")]] inline size_t CountSameLines(const Comparison& comparison, size_t at) {
  for (; at + 8 <= comparison.count; at += 8) {
    const __m256i line = FourDifferences(comparison, at) | FourDifferences(comparison, at + 4);
    if (!_mm256_testz_si256(line, line)) break;
  }
  return at;
}

#endif

// Compares an array that may have been reallocated to fewer than `count` words. Its terminating
// null then shows up as a difference, and this function stops there without reading beyond that
// cache line, so it never touches unmapped memory.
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
