// The table that all traced processes write to, in a file that each has mapped.
// src/command/table.ts makes that file and reads it, and must agree with this layout.
//
// Any process may be killed or may fork at any moment, so there are no locks and nothing is ever
// freed or moved. A record is filled first, and then published by one store into the index.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { kMagic = 0x31544e45, kRecordCount = 1 << 17, kTextSize = 4 << 20 };

enum Kind { kUnused, kProcess, kLibrary, kVariable, kRead, kWrite };

enum FirstWrite { kNotYet, kRemoval, kAssignment };

// A record's number counts from 1, and 0 stands for none.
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
    } process;
    struct {
      uint32_t first_write;  // a FirstWrite
      uint32_t is_set;       // after its last write
    } state;
    // Of a read, by whether it found the variable set: how many of those before the first write
    // were only the writer's own look.
    uint32_t looks[2];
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

_Static_assert(sizeof(struct Record) == 64, "table.ts relies on this size");

// False if the file cannot be opened, or is no such table.
bool open_table(const char* path);

// Both give null once the table is full, or this process has had its share.
struct Record* find_or_add(struct Key key, const char* text, size_t length);
struct Record* add_process(const char* executable, size_t length);

Number number_of(const struct Record* record);
struct Record* record_at(Number number);
