// Replacements for the few libc functions that the tracer needs. getenv can be called before
// constructors have run, from inside allocators, and from sanitizers as they start. So the tracer
// allocates nothing, takes none of the dynamic loader's locks, and uses `syscall` instead of
// functions such as `open`, which other preloaded libraries may wrap.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

// Any other model of thread-local storage allocates on first use.
#define PER_THREAD __thread __attribute__((tls_model("initial-exec")))
#define EXPORTED __attribute__((visibility("default")))

extern char** environ;

static inline void* map_shared(long file, size_t size) {
#ifdef SYS_mmap2
  const long call = SYS_mmap2;
#else
  const long call = SYS_mmap;
#endif
  return (void*)syscall(call, 0L, size, (long)(PROT_READ | PROT_WRITE), (long)MAP_SHARED, file, 0L);
}

// The first `length` bytes of `start` must not be NUL, so that the loop stops at the end of `text`.
static inline bool starts_with(const char* text, const char* start, size_t length) {
  for (size_t i = 0; i < length; ++i) {
    if (text[i] != start[i]) return false;
  }
  return true;
}

static inline size_t length_before(const char* text, char end) {
  size_t length = 0;
  while (text[length] && text[length] != end) ++length;
  return length;
}

// Like getenv, except that `name` may also be a whole "NAME=value" entry.
static inline char* find_value(const char* name) {
  const size_t length = length_before(name, '=');
  for (char** entry = environ; entry && *entry; ++entry) {
    if (starts_with(*entry, name, length) && (*entry)[length] == '=') return *entry + length + 1;
  }
  return NULL;
}
