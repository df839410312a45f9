// What the tracer offers the addon, whose cached reads and bulk writes do not go through libc.
#pragma once

#define LIBC_ENV_TRACER_SYMBOL libc_env_tracer_1
#define LIBC_ENV_TRACER_NAME "libc_env_tracer_1"

struct Tracer {
  // These two record nothing. Most of the addon's own calls are no reads of the program's.
  char* (*getenv)(const char* name);
  char* (*secure_getenv)(const char* name);

  // These two count as JavaScript's. A write is noted before it is made, with null for a removal.
  void (*note_read)(const char* name);
  void (*note_write)(const char* name, const char* value);
};
