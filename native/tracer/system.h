// The little that the tracer needs of libc. getenv is called before constructors have run, from
// inside allocators and from sanitizers as they start, so the tracer allocates nothing, takes none
// of the loader's locks, and makes its system calls past whatever else is preloaded.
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

// `start` holds no NUL within `length`, so this stops at the end of `text`.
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

// What getenv would give. `name` may go on with "=value".
static inline char* find_value(const char* name) {
  const size_t length = length_before(name, '=');
  for (char** entry = environ; entry && *entry; ++entry) {
    if (starts_with(*entry, name, length) && (*entry)[length] == '=') return *entry + length + 1;
  }
  return NULL;
}
