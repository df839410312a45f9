// The table that all traced processes write to, in a file that each has mapped.
// src/command/table.ts makes that file and reads it, and must agree with this layout.
//
// Any process may be killed or may fork at any moment, so there are no locks and nothing is ever
// freed or moved. A record is filled first, and then published by one store into the index.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { kMagic = 0x32544e45, kRecordCount = 1 << 17, kTextSize = 4 << 20 };

// The command itself writes the first records: a kAskedName for each `--name`.
enum Kind { kUnused, kProcess, kLibrary, kVariable, kRead, kWrite, kFork, kAskedName };

enum FirstWrite { kNotYet, kRemoval, kAssignment };

// Records are numbered from 1 in the order of their creation, across all processes. 0 means none.
typedef uint32_t Number;

// What tells one record from the others, together with its text. Parts that do not apply are 0.
struct Key {
  uint32_t kind;
  Number process;
  Number library;
  // Of a read or a write: the offset of the call in the library's file, or 0 for JavaScript's.
  uint32_t place;
};

struct Record {
  struct Key key;
  // Where its text starts: a variable's name, or the path of a library or of a process's
  // executable.
  uint32_t text;
  Number variable;  // of a read
  union {
    struct {
      uint32_t id;
      uint32_t parent_id;
      // JavaScript reads every variable when it lists or copies process.env. No program asks for
      // LIBC_ENV_TRACE by name, so the reads of that variable tell how many such reads each has
      // had.
      uint32_t listing_reads;
    } process;
    // Of a fork, whose key has the process that the child's environment comes from.
    struct {
      uint32_t child_id;
      Number last_record_before;
    } fork;
    struct {
      uint32_t first_write;       // a FirstWrite
      uint32_t is_set;            // after its last write
      uint32_t was_set_at_start;  // only for an asked name
      // The process's listing_reads during which a write had left this variable set. While is_set
      // is true, the process's present total has yet to be added.
      uint32_t listing_reads;
    } state;
    // Of a read: how many of each of its `counts` were only the writer's own check.
    uint32_t writers_checks[2][2];
  };
  // Of a read: by whether it came after the first write, and whether it found the variable set.
  // A write uses the first alone.
  uint64_t counts[2][2];
};

struct Table {
  uint32_t magic;
  uint32_t records_used;
  uint32_t text_used;
  uint32_t has_left_some_out;
  struct Record records[kRecordCount];
  Number index[2 * kRecordCount];
  char text[kTextSize];
};

_Static_assert(sizeof(struct Record) == 72, "table.ts relies on this size");

// False if the file cannot be opened, or is no such table.
bool open_table(const char* path);

// Both give null once the table is full, or this process has had its share.
struct Record* find_or_add(struct Key key, const char* text, size_t length);
struct Record* add_process(const char* executable, size_t length);

// Call it in the child of a fork.
void add_fork(Number parent, Number last_record_before);
Number last_record(void);

// The name in the record of this number, or null if that record is no kAskedName.
const char* asked_name(Number number);

Number number_of(const struct Record* record);
struct Record* record_at(Number number);
