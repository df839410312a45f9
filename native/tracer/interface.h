// The functions that the tracer exports for the addon. The addon's cached reads and bulk writes do
// not go through libc, so the addon has to report them.
#pragma once

#define LIBC_ENV_TRACER_SYMBOL libc_env_tracer_1
#define LIBC_ENV_TRACER_NAME "libc_env_tracer_1"

struct Tracer {
  // Call libc without recording a read. The addon uses these, because most of its calls of getenv
  // are its own bookkeeping and not reads that the program asked for.
  char* (*getenv)(const char* name);
  char* (*secure_getenv)(const char* name);

  // Record a read or a write as made by JavaScript. Call note_write before making the write, with a
  // null value for a removal.
  void (*note_read)(const char* name);
  void (*note_write)(const char* name, const char* value);
};
