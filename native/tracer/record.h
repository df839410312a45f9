// Records reads and writes. Neither ever stores a value, nor changes errno.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// In the place of a caller's address.
#define BY_JAVASCRIPT NULL

// `name` may go on with "=value".
void record_read(const char* name, bool is_set, const void* caller);
// Call it before the write is made. `value` is null for a removal.
void record_write(const char* name, const char* value, const void* caller);

// For the tracer's constructor, for the parent before a fork, and for the child after it.
void start_recording(void);
void prepare_fork(void);
void start_recording_child(void);
