// The start-up variables of docs/restarting.md, which are read before a program's first line.
import type { TracedProcess } from './table';

// The dynamic loader and libc read these without calling getenv, so the tracer cannot see the read.
const READ_BY_LOADER =
  /^LD_(?:AUDIT|BIND_NO[TW]|DEBUG|DEBUG_OUTPUT|DYNAMIC_WEAK|LIBRARY_PATH|PRELOAD)$/;
const READ_BY_LIBC =
  /^(?:GLIBC_TUNABLES|MALLOC_(?:ARENA_MAX|ARENA_TEST|(?:CHECK|MMAP_MAX|MMAP_THRESHOLD|PERTURB|TOP_PAD|TRIM_THRESHOLD)_))$/;

export function isLocaleVariable(name: string): boolean {
  return ['LC_ALL', 'LC_MESSAGES', 'LANG'].includes(name);
}

export function isReadAsRuntimeStarts(name: string): boolean {
  return name === 'NODE_OPTIONS' || name === 'NODE_EXTRA_CA_CERTS' || isLocaleVariable(name);
}

/**
 * Whether Node reads this variable for itself. Unlike the others, UV_THREADPOOL_SIZE is read only
 * when the thread pool is first used, so a write of that variable can be early enough.
 */
export function isRuntimeSetting(name: string): boolean {
  return isReadAsRuntimeStarts(name) || name === 'UV_THREADPOOL_SIZE';
}

/** Names the reader, if every process reads this variable as it starts without calling getenv. */
export function readerAtStart(name: string): string | undefined {
  if (READ_BY_LOADER.test(name)) return 'the dynamic loader';
  return READ_BY_LIBC.test(name) ? 'the start of libc' : undefined;
}

export function isStartUpVariable(name: string): boolean {
  return isRuntimeSetting(name) || readerAtStart(name) !== undefined;
}

/**
 * Node obeys the NODE_OPTIONS of an `--env-file` as it starts, and writes the variable afterwards,
 * so that write is not late. Node then reads NODE_DEBUG, and only after that runs the program. A
 * write that comes before the first read of NODE_DEBUG must therefore be Node's own.
 */
export function isOptionsOfEnvFile(name: string, owner: TracedProcess): boolean {
  if (name !== 'NODE_OPTIONS') return false;
  const [write, ...others] = owner.writes.filter((each) => each.name === name);
  const debugRead = owner.reads.find((read) => read.name === 'NODE_DEBUG');
  if (!write || !debugRead) return false;
  return write.count === 1 && others.length === 0 && write.order < debugRead.order;
}
