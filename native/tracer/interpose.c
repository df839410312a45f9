// The tracer is a library for LD_PRELOAD. These are its stand-ins for libc's functions: each
// records the call, and passes it on to whichever library would have got it without us.
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <sys/auxv.h>

#ifdef __GLIBC__
#include <gnu/libc-version.h>
#endif

#include "interface.h"
#include "places.h"
#include "record.h"
#include "system.h"

#define CALLER __builtin_return_address(0)

// The next library's function of this name, looked up on first use.
#define NEXT(function) ((__typeof__(&function))next_function(&next_##function, #function))

static void* next_getenv;
static void* next_secure_getenv;
static void* next_setenv;
static void* next_putenv;
static void* next_unsetenv;
static void* next_clearenv;
static void* next_dlclose;

EXPORTED char* getenv(const char* name);
EXPORTED char* secure_getenv(const char* name);

static void* next_function(void** known, const char* name) {
  void* function = __atomic_load_n(known, __ATOMIC_RELAXED);
  if (function) return function;
  function = dlsym(RTLD_NEXT, name);
  __atomic_store_n(known, function, __ATOMIC_RELAXED);
  return function;
}

static bool has_constructor_run;
static PER_THREAD bool is_looking_up;

// Before glibc 2.34, dlsym allocates, and it may be the allocator that is calling getenv.
static bool is_dlsym_safe(void) {
  if (is_looking_up) return false;
#ifdef __GLIBC__
  const char* const minor = gnu_get_libc_version() + 2;
  return has_constructor_run || 10 * (minor[0] - '0') + (minor[1] - '0') >= 34;
#else
  return true;
#endif
}

// Null while it cannot be looked up.
static __typeof__(&getenv) next_reader(void** known, const char* name) {
  void* function = __atomic_load_n(known, __ATOMIC_RELAXED);
  if (!function && is_dlsym_safe()) {
    is_looking_up = true;
    function = next_function(known, name);
    is_looking_up = false;
  }
  return (__typeof__(&getenv))function;
}

static char* unrecorded_getenv(const char* name) {
  const __typeof__(&getenv) next = next_reader(&next_getenv, "getenv");
  return next ? next(name) : find_value(name);
}

static char* unrecorded_secure_getenv(const char* name) {
  const __typeof__(&getenv) next = next_reader(&next_secure_getenv, "secure_getenv");
  if (next) return next(name);
  return getauxval(AT_SECURE) ? NULL : find_value(name);
}

char* getenv(const char* name) {
  char* const value = unrecorded_getenv(name);
  if (name) record_read(name, value, CALLER);
  return value;
}

char* secure_getenv(const char* name) {
  char* const value = unrecorded_secure_getenv(name);
  if (name) record_read(name, value, CALLER);
  return value;
}

// libc lets threads write side by side. Recording a write reads the environment, and so must not
// meet another write, which could free the array. The depth is for a wrapper that calls us again.
static bool is_writing;
static PER_THREAD int write_depth;

// Returns whether this is the thread's outermost write, which is the one to record.
static bool begin_write(void) {
  ++write_depth;
  if (write_depth > 1) return false;
  while (__atomic_test_and_set(&is_writing, __ATOMIC_ACQUIRE)) sched_yield();
  return true;
}

static int end_write(int result) {
  --write_depth;
  if (write_depth == 0) __atomic_clear(&is_writing, __ATOMIC_RELEASE);
  return result;
}

static bool is_name(const char* name) { return name && *name && !name[length_before(name, '=')]; }

EXPORTED int setenv(const char* name, const char* value, int overwrite) {
  const __typeof__(&setenv) next = NEXT(setenv);
  if (begin_write() && is_name(name) && (overwrite || !find_value(name)))
    record_write(name, value, CALLER);
  return end_write(next(name, value, overwrite));
}

EXPORTED int unsetenv(const char* name) {
  const __typeof__(&unsetenv) next = NEXT(unsetenv);
  if (begin_write() && is_name(name)) record_write(name, NULL, CALLER);
  return end_write(next(name));
}

// Without '=', it removes.
EXPORTED int putenv(char* entry) {
  const __typeof__(&putenv) next = NEXT(putenv);
  const char* const equals = entry + length_before(entry, '=');
  if (begin_write() && equals != entry) record_write(entry, *equals ? equals + 1 : NULL, CALLER);
  return end_write(next(entry));
}

EXPORTED int clearenv(void) {
  const __typeof__(&clearenv) next = NEXT(clearenv);
  if (begin_write()) {
    for (char** entry = environ; entry && *entry; ++entry) {
      // One without '=' is no variable, and could be anything.
      if ((*entry)[length_before(*entry, '=')]) record_write(*entry, NULL, CALLER);
    }
  }
  return end_write(next());
}

EXPORTED int dlclose(void* library) {
  const int result = NEXT(dlclose)(library);
  forget_places();
  return result;
}

// AddressSanitizer ends a program in which another library comes before its own, unless told this.
EXPORTED const char* __asan_default_options(void) { return "verify_asan_link_order=0"; }

static void note_read(const char* name) { record_read(name, find_value(name), BY_JAVASCRIPT); }

static void note_write(const char* name, const char* value) {
  record_write(name, value, BY_JAVASCRIPT);
}

EXPORTED const struct Tracer LIBC_ENV_TRACER_SYMBOL = {unrecorded_getenv, unrecorded_secure_getenv,
                                                       note_read, note_write};

static void in_child_of_fork(void) {
  is_writing = write_depth > 0;
  start_recording_child();
}

// All are looked up now, as dlsym takes the loader's lock, and clears what dlerror has to say.
__attribute__((constructor)) static void start(void) {
  has_constructor_run = true;
  next_reader(&next_getenv, "getenv");
  next_reader(&next_secure_getenv, "secure_getenv");
  next_function(&next_setenv, "setenv");
  next_function(&next_unsetenv, "unsetenv");
  next_function(&next_putenv, "putenv");
  next_function(&next_clearenv, "clearenv");
  next_function(&next_dlclose, "dlclose");
  pthread_atfork(prepare_fork, NULL, in_child_of_fork);
  start_recording();
}
