// Decides which writes came too late, and what to do about each. docs/tracing.md states the rules.
import { basename } from 'node:path';
import type { Read, TracedProcess, Write } from './table';

export interface Late {
  readonly name: string;
  /** In words: a library's file name, `JavaScript`, or whoever reads it as a process starts. */
  readonly readers: string[];
  readonly advice: string;
}

// A distribution's Node has its parts in libraries of their own.
const RUNTIME_LIBRARY = /^(?:libc|libdl|libgcc_s|libnode|libpthread|libstdc\+\+|libuv)[.-]|^ld-/;

// These are read straight from the starting block, so no call of getenv shows it.
const READ_BY_LOADER =
  /^LD_(?:AUDIT|BIND_NO[TW]|DEBUG|DEBUG_OUTPUT|DYNAMIC_WEAK|LIBRARY_PATH|PRELOAD)$/;
const READ_BY_LIBC =
  /^(?:GLIBC_TUNABLES|MALLOC_(?:ARENA_MAX|ARENA_TEST|(?:CHECK|MMAP_MAX|MMAP_THRESHOLD|PERTURB|TOP_PAD|TRIM_THRESHOLD)_))$/;
// The rest of the table in docs/restarting.md. No write can be early enough for these either.
const READ_BY_NODE = /^(?:NODE_OPTIONS|NODE_EXTRA_CA_CERTS|LC_ALL|LANG|UV_THREADPOOL_SIZE)$/;

export function isByRuntime({ library, isJavaScript }: Read, owner: TracedProcess): boolean {
  return isJavaScript || library === owner.executable || RUNTIME_LIBRARY.test(basename(library));
}

export function libraryName(library: string): string {
  return basename(library) || 'code outside any file';
}

/** As libvips does with VIPSHOME: it looks, sets a default, and reads that in another place. */
function hasReadOwnWrite({ name, library }: Read, owner: TracedProcess): boolean {
  const isOwn = (access: Write): boolean => access.name === name && access.library === library;
  return (
    owner.writes.some(isOwn) &&
    owner.reads.some((other) => isOwn(other) && other.countAfterWrite > 0)
  );
}

function hasMissedWrite(read: Read, owner: TracedProcess): boolean {
  if (read.countAfterWrite > 0) return false;
  if (!isByRuntime(read, owner)) {
    return read.early.unset + read.early.set > 0 && !hasReadOwnWrite(read, owner);
  }
  // To read a value and then change it is ordinary, and so is to set one for a while and remove it.
  return read.early.unset > 0 && !owner.removedLast.has(read.name);
}

function readerAtStart(name: string, owner: TracedProcess): string | undefined {
  // Without the tracer, there may have been none to remove.
  if (name === 'LD_PRELOAD' && owner.removedFirst.has(name)) return undefined;
  if (READ_BY_LOADER.test(name)) return 'the dynamic loader';
  return READ_BY_LIBC.test(name) ? 'the start of libc' : undefined;
}

function adviceFor(name: string, missed: Read[], owner: TracedProcess): string {
  const byLibrary = missed.filter((read) => !isByRuntime(read, owner));
  const isForNode = READ_BY_NODE.test(name) && byLibrary.length < missed.length;
  if (isForNode || readerAtStart(name, owner)) {
    return `Call restartWith({ ${name}: ... }) first, or set it in the shell.`;
  }
  if (byLibrary.length > 0) return 'Write it before that library loads.';
  if (missed.some(({ isJavaScript }) => isJavaScript)) {
    return 'Write it before the module that reads it loads.';
  }
  return 'Write it earlier, or set it in the shell.';
}

function lateWritesOf(owner: TracedProcess, reads: Read[]): Late[] {
  const missedByName = new Map<string, Read[]>(owner.writes.map(({ name }) => [name, []]));
  for (const read of reads) {
    const missed = missedByName.get(read.name);
    if (missed && hasMissedWrite(read, owner)) missed.push(read);
  }
  return [...missedByName].flatMap(([name, missed]) => {
    const readers = new Set(
      missed.map((read) => (read.isJavaScript ? 'JavaScript' : libraryName(read.library))),
    );
    const atStart = readerAtStart(name, owner);
    if (atStart) readers.add(atStart);
    return readers.size > 0
      ? [{ name, readers: [...readers], advice: adviceFor(name, missed, owner) }]
      : [];
  });
}

const runsJavaScript = ({ reads }: TracedProcess): boolean =>
  reads.some(({ isJavaScript }) => isJavaScript);

export function findLateWrites(processes: TracedProcess[]): Map<TracedProcess, Late[]> {
  const lastByPid = new Map(processes.map((each) => [each.pid, each]));
  function lateIn(owner: TracedProcess): Late[] {
    // A program that went on to execve, as in a restart, wrote for the next one.
    if (lastByPid.get(owner.pid) !== owner) return [];
    // A program without JavaScript, such as git, looks at a name and then sets it for its children.
    const isTool = !runsJavaScript(owner);
    const reads = owner.reads.filter((read) => !isTool || !isByRuntime(read, owner));
    return lateWritesOf(owner, reads);
  }
  return new Map(processes.map((each) => [each, lateIn(each)]));
}
