// Records reads and writes in the table. These functions never store a value or change errno.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Pass this as `caller`, instead of a return address, for a read or write that JavaScript made.
#define BY_JAVASCRIPT NULL

// In both functions, `name` may also be a whole "NAME=value" entry; only the name is recorded.
void record_read(const char* name, bool is_set, const void* caller);
// Call this before the write is made. `value` is null for a removal.
void record_write(const char* name, const char* value, const void* caller);

// Called from the tracer's constructor, in the parent before a fork, and in the child after a fork.
void start_recording(void);
void prepare_fork(void);
void start_recording_child(void);
