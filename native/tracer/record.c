// record.h describes these functions.
#include "record.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/auxv.h>

#include "places.h"
#include "system.h"
#include "table.h"

enum { kLongestName = 255 };

static const char kTableVariable[] = "LIBC_ENV_TRACE";

enum State { kNotStarted, kStarting, kRecording, kForked, kOff };
static enum State state;
static Number process;
// The table's last record when this process last forked. The child inherits only earlier writes.
static Number last_record_before_fork;
// True in the thread that is starting the recording. A signal handler, or a wrapper of `syscall`,
// could call getenv in that thread meanwhile, and must not wait for the start to finish.
static PER_THREAD bool is_starting_here;

// The address from which Node's process.env calls getenv, and the library that contains it. Reads
// by JavaScript are filed under that library, at place 0. Until the address has been found, as on
// Bun, the process's executable stands in for the library.
static const void* javascript_caller;
static Number javascript_library;
static bool is_looking_for_javascript;

// This thread's most recent read. `record` is null if a write has followed that read.
static PER_THREAD struct {
  struct Record* record;
  bool is_written;
  bool is_set;
} last_read;

static struct Record* find(enum Kind kind, struct Place place, const char* name) {
  const size_t length = length_before(name, '=');
  const struct Key key = {kind, process, place.library, place.offset};
  return find_or_add(key, name, length < kLongestName ? length : kLongestName);
}

static struct Record* variable_named(const char* name) {
  return find(kVariable, (struct Place){0, 0}, name);
}

static bool is_same(const char* one, const char* other) {
  if (!one || !other) return one == other;
  const size_t length = length_before(other, '\0');
  return starts_with(one, other, length) && one[length] == '\0';
}

static void record_asked_names(void) {
  for (Number number = 1; asked_name(number); ++number) {
    const char* const name = asked_name(number);
    struct Record* const variable = variable_named(name);
    if (variable) variable->state.was_set_at_start = find_value(name) != NULL;
  }
}

static enum State record_process(void) {
  char path[512];
  const long length = syscall(SYS_readlinkat, AT_FDCWD, "/proc/self/exe", path, sizeof path);
  const size_t size = length > 0 ? length : 0;
  process = number_of(add_process(path, size));
  if (!javascript_library) {
    javascript_library = number_of(find_or_add((struct Key){kLibrary, 0, 0, 0}, path, size));
  }
  if (!process) return kOff;
  record_asked_names();
  return kRecording;
}

static enum State open_table_and_record_process(void) {
  // A privileged program must not write to a file that its caller names.
  const char* const path = getauxval(AT_SECURE) ? NULL : find_value(kTableVariable);
  return path && open_table(path) ? record_process() : kOff;
}

static bool is_recording(void) {
  enum State now = __atomic_load_n(&state, __ATOMIC_ACQUIRE);
  if (now == kStarting && is_starting_here) return false;
  while (now == kStarting) now = __atomic_load_n(&state, __ATOMIC_ACQUIRE);
  // A sanitizer can call getenv before libc has set `environ`.
  const bool can_start = (now == kNotStarted && environ) || now == kForked;
  if (!can_start) return now == kRecording;
  is_starting_here = true;
  if (__atomic_compare_exchange_n(&state, &now, kStarting, false, __ATOMIC_ACQUIRE,
                                  __ATOMIC_ACQUIRE)) {
    const enum State next = now == kForked ? record_process() : open_table_and_record_process();
    __atomic_store_n(&state, next, __ATOMIC_RELEASE);
  }
  is_starting_here = false;
  return is_recording();
}

static struct Place reader_at(const void* caller) {
  if (caller == BY_JAVASCRIPT || caller == javascript_caller)
    return (struct Place){javascript_library, 0};
  return place_of(caller);
}

static void count_read(const char* name, bool is_set, const void* caller) {
  last_read.record = NULL;
  struct Record* const read = find(kRead, reader_at(caller), name);
  if (!read) return;
  Number variable = __atomic_load_n(&read->variable, __ATOMIC_RELAXED);
  if (!variable) {
    variable = number_of(variable_named(name));
    __atomic_store_n(&read->variable, variable, __ATOMIC_RELAXED);
  }
  const bool is_written = variable && __atomic_load_n(&record_at(variable)->state.first_write,
                                                      __ATOMIC_RELAXED) != kNotYet;
  __atomic_fetch_add(&read->counts[is_written][is_set], 1, __ATOMIC_RELAXED);
  // No program asks for the tracer's own variable by name. So if JavaScript (place 0) reads it,
  // process.env is being listed or copied, which reads every other variable once too.
  if (is_set && read->key.place == 0 && is_same(name, kTableVariable))
    __atomic_fetch_add(&record_at(process)->process.listing_reads, 1, __ATOMIC_RELAXED);
  last_read.record = read;
  last_read.is_written = is_written;
  last_read.is_set = is_set;
}

// A read directly before a write of the same variable by the same library is the writer's own
// check, as in `process.env.PORT ??= '80'`. In Node's executable only JavaScript writes, so a read
// by Node's C++ code is never such a check.
static void count_writers_check(struct Record* read, const struct Record* variable,
                                struct Place writer) {
  if (!read || read->variable != number_of(variable) || read->key.library != writer.library) return;
  const bool is_other_runtime_read =
      javascript_caller && writer.library == javascript_library && read->key.place != 0;
  if (!is_other_runtime_read)
    __atomic_fetch_add(&read->writers_checks[last_read.is_written][last_read.is_set], 1,
                       __ATOMIC_RELAXED);
}

// Also counts how often process.env was listed while this variable was set (listing_reads in
// table.h). For that, the process's count of listings is subtracted when the variable becomes set,
// and added when it is removed.
static void store_is_set(struct Record* variable, bool is_set) {
  const bool was_set = __atomic_exchange_n(&variable->state.is_set, is_set, __ATOMIC_RELAXED);
  if (was_set == is_set) return;
  const uint32_t total =
      __atomic_load_n(&record_at(process)->process.listing_reads, __ATOMIC_RELAXED);
  __atomic_fetch_add(&variable->state.listing_reads, is_set ? -total : total, __ATOMIC_RELAXED);
}

static void count_write(const char* name, const char* value, const void* caller) {
  struct Record* const previous_read = last_read.record;
  last_read.record = NULL;
  struct Record* const variable = variable_named(name);
  if (!variable) return;
  // A write that changes nothing is not recorded, and the read before it stays a real read. The
  // debug package reads DEBUG, keeps the answer, and then removes the variable although it is not
  // set.
  if (is_same(find_value(name), value)) return;
  const struct Place writer = reader_at(caller);
  // One kind of read is not the writer's own check: a read of a value that was written earlier,
  // followed by a removal. That is how a program uses a value just before ENV.with ends.
  if (value || !last_read.is_written) count_writers_check(previous_read, variable, writer);
  struct Record* const write = find(kWrite, writer, name);
  if (!write) return;
  __atomic_fetch_add(&write->counts[0][0], 1, __ATOMIC_RELAXED);
  store_is_set(variable, value != NULL);
  if (__atomic_load_n(&variable->state.first_write, __ATOMIC_RELAXED) != kNotYet) return;
  __atomic_store_n(&variable->state.first_write, value ? kAssignment : kRemoval, __ATOMIC_RELAXED);
}

void record_read(const char* name, bool is_set, const void* caller) {
  if (is_looking_for_javascript) {
    javascript_caller = caller;
    return;
  }
  const int saved_errno = errno;
  if (is_recording()) count_read(name, is_set, caller);
  errno = saved_errno;
}

void record_write(const char* name, const char* value, const void* caller) {
  const int saved_errno = errno;
  if (is_recording()) count_write(name, value, caller);
  errno = saved_errno;
}

// Node's process.env reads through uv_os_getenv. Only Node has node_env_mutex, which tells it from
// other programs that use libuv, and from Bun, whose uv_os_getenv ends the process.
extern int uv_os_getenv(const char* name, char* buffer, size_t* size)
    __attribute__((weak, visibility("default")));
extern char node_env_mutex __asm__("_ZN4node11per_process13env_var_mutexE")
    __attribute__((weak, visibility("default")));

// Calls uv_os_getenv once, to learn the address from which it calls getenv.
static void look_for_javascript(void) {
  if (!uv_os_getenv || !&node_env_mutex) return;
  char buffer[1];
  size_t size = sizeof buffer;
  is_looking_for_javascript = true;
  uv_os_getenv(kTableVariable, buffer, &size);
  is_looking_for_javascript = false;
  if (javascript_caller) javascript_library = place_of(javascript_caller).library;
}

void start_recording(void) {
  const int saved_errno = errno;
  if (is_recording()) look_for_javascript();
  errno = saved_errno;
}

// Notes the newest record, which tells the child which of the parent's writes it has inherited. A
// forked child that has not started recording has made no write, so if it forks again, the
// `last_record_before_fork` that it inherited is still right.
void prepare_fork(void) {
  if (__atomic_load_n(&state, __ATOMIC_ACQUIRE) != kRecording) return;
  __atomic_store_n(&last_record_before_fork, last_record(), __ATOMIC_RELAXED);
}

// The child gets a process record only if it reads or writes, as most go straight on to execve.
void start_recording_child(void) {
  last_read.record = NULL;
  if (state == kRecording) state = kForked;
  if (state == kForked) add_fork(process, last_record_before_fork);
  // Another thread was starting the recording, and that thread does not exist in the child.
  if (state == kStarting) state = kOff;
}
