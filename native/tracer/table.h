// The table in which all traced processes record their reads and writes. It is a file that each
// process maps into memory. src/command/table.ts creates and reads the file, and must agree with
// this layout.
//
// Any process may be killed or may fork at any moment, so there are no locks and nothing is ever
// freed or moved. A record is filled first, and then published by one store into the index.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { kMagic = 0x32544e45, kRecordCount = 1 << 17, kTextSize = 4 << 20 };

// `libc-env trace` writes the first records itself: a kAskedName for each `--name`.
enum Kind { kUnused, kProcess, kLibrary, kVariable, kRead, kWrite, kFork, kAskedName };

enum FirstWrite { kNotYet, kRemoval, kAssignment };

// Records are numbered from 1 in the order of their creation, across all processes. 0 means none.
typedef uint32_t Number;

// A record is identified by its key and its text. Fields that do not apply to its kind are 0.
struct Key {
  uint32_t kind;
  Number process;
  Number library;
  // For kRead and kWrite: the offset of the call in the library's file, or 0 for JavaScript.
  uint32_t place;
};

struct Record {
  struct Key key;
  // The offset in Table.text of a variable's name, or of the path of a library or an executable.
  uint32_t text;
  Number variable;  // for kRead: the kVariable record of the same name
  union {
    struct {
      uint32_t id;
      uint32_t parent_id;
      // JavaScript reads every variable when it lists or copies process.env. This is the number of
      // such reads for each variable. It is counted on LIBC_ENV_TRACE, which no program asks for by
      // name.
      uint32_t listing_reads;
    } process;
    // For kFork. The key names the process that the child got its environment from.
    struct {
      uint32_t child_id;
      Number last_record_before;
    } fork;
    struct {
      uint32_t first_write;       // a FirstWrite
      uint32_t is_set;            // after the variable's last write
      uint32_t was_set_at_start;  // recorded only for the names of `--name`
      // How many of the process's listing_reads came while a write had left this variable set.
      // While is_set is true, the process's current total still has to be added to this field.
      uint32_t listing_reads;
    } state;
    // For kRead: how many of each of the `counts` were the writer's own check, which is a read
    // directly before a write, as in `process.env.PORT ??= '80'`.
    uint32_t writers_checks[2][2];
  };
  // For kRead: counts[came after the first write][found the variable set]. For kWrite: counts[0][0]
  // is the number of changes.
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

// Returns false if the file cannot be opened, or is not a table of this layout.
bool open_table(const char* path);

// Both functions return null once the table is full, or this process has added its share of
// records.
struct Record* find_or_add(struct Key key, const char* text, size_t length);
struct Record* add_process(const char* executable, size_t length);

// Records a fork. Call this in the child.
void add_fork(Number parent, Number last_record_before);
Number last_record(void);

// Returns the name in the record with this number, or null if that record is not a kAskedName.
const char* asked_name(Number number);

Number number_of(const struct Record* record);
struct Record* record_at(Number number);
