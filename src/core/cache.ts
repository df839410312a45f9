// Makes repeated reads of a variable fast, together with native/fast_read. The decoded value is
// cached here, and the addon keeps a "watch": a record of the bytes that it last saw for the
// variable, identified by a number called a ticket. Every read asks the addon whether the variable
// has changed before it returns the cached value, so a read is never stale.
import { binding } from '../addon/binding';
import { readableName } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { checked } from './checked';
import { readText } from './read';
import { traced } from './tracing';

// Larger variables are not cached. native/fast_read/watch.h has the same limit. If the two
// differed, some reads would be slower, but none would be wrong.
const LARGEST_ENTRY = 4096;

interface Watch {
  ticket: number;
  value: string | undefined;
}

const { poll, asked } = binding;
const watches = new Map<string, Watch>();
let capacity = 1024;

/**
 * Grows the cache for a caller that is about to read this many variables in turn, so that they do
 * not evict each other.
 */
export function makeRoomFor(variables: number): void {
  capacity = Math.max(capacity, 2 * variables);
}

/**
 * Returns `undefined` if the variable is unchanged since the last poll, `null` if it is now unset,
 * its bytes if it has a new value, and `false` if the ticket has expired. The ticket is passed in
 * shared memory, which is quicker than an argument.
 */
function pollWatch(ticket: number): ReturnType<typeof poll> {
  asked[0] = ticket;
  return poll();
}

export function forgetValues(): void {
  watches.clear();
}

export function read(name: string): string | undefined {
  const watch = watches.get(name);
  if (watch === undefined) return readFirstTime(name);
  const { ticket } = watch;
  const answer = pollWatch(ticket);
  if (answer === undefined) return watch.value;
  // `poll` reports each change only once. If decoding the new value throws, the next poll would
  // confirm the old value, so the ticket is cleared until the new value has been cached.
  watch.ticket = 0;
  return answer === false ? startWatching(name) : cacheAnswer(name, watch, ticket, answer);
}

/**
 * Like `read`, but `libc-env trace` records the call. Use this for reads that the user's program
 * asks for, and `read` for libc-env's internal reads.
 */
export const readForProgram = traced(read);

function cacheAnswer(
  name: string,
  watch: Watch,
  ticket: number,
  answer: Bytes | null,
): string | undefined {
  const value = answer === null ? undefined : decode(answer);
  const isCached = name.length + (value?.length ?? 0) < LARGEST_ENTRY;
  watch.value = isCached ? value : undefined;
  if (isCached) watch.ticket = ticket;
  return value;
}

// A watch is not worth its cost for a variable that is read only once. The first read therefore
// stores ticket 0, which the addon always reports as expired, so that the second read starts a
// watch.
function readFirstTime(name: string): string | undefined {
  const bytes = readableName(name);
  if (bytes !== undefined && bytes.length < LARGEST_ENTRY) {
    if (watches.size >= capacity) forgetValues();
    // The name is copied because V8 may represent it as a slice of a huge string, which the cache
    // would then keep alive.
    watches.set(` ${name}`.slice(1), { ticket: 0, value: undefined });
  }
  return readText(bytes);
}

/**
 * Returns V8's internalized string for `name`, by using it as a property key. String literals are
 * internalized too, so a Map can then match a literal by pointer, without comparing characters.
 */
function interned(name: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[name] = true;
  return Object.keys(holder)[0] ?? name;
}

function startWatching(name: string): string | undefined {
  const bytes = readableName(name) as Bytes;
  const ticket = checked<number>(binding.watch(bytes, capacity), 'getenv', bytes);
  const answer = pollWatch(ticket);
  if (answer === false) return readText(bytes);
  const watch = { ticket: 0, value: undefined };
  watches.delete(name);
  watches.set(interned(name), watch);
  return cacheAnswer(name, watch, ticket, answer ?? null);
}
