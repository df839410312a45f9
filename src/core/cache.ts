// The JavaScript half of the fast read; native/fast_read is the other. A decoded value is cached,
// and returned only after the addon has confirmed, in this very call, that it is still right.
import { binding } from '../addon/binding';
import { readableName } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { checked } from './checked';
import { readText } from './read';
import { traced } from './tracing';

// As in native/fast_read/watch.h, though neither side relies on the other's limit.
const LARGEST_ENTRY = 4096;

interface Watch {
  ticket: number;
  value: string | undefined;
}

const { poll, asked } = binding;
const watches = new Map<string, Watch>();
let capacity = 1024;

/** A caller is about to read this many variables in turn, which must not push each other out. */
export function makeRoomFor(variables: number): void {
  capacity = Math.max(capacity, 2 * variables);
}

function ask(ticket: number): ReturnType<typeof poll> {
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
  const answer = ask(ticket);
  if (answer === undefined) return watch.value;
  // poll tells of a change only once. If taking it in throws, the ticket must not be used again.
  watch.ticket = 0;
  return answer === false ? startWatching(name) : takeIn(name, watch, ticket, answer);
}

/** For a read that the program asks for, as against one that we make for our own ends. */
export const readForProgram = traced(read);

function takeIn(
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

// A name that is read only once is not worth a watch. It gets ticket 0, which always counts as
// expired, so its second read starts one.
function readFirstTime(name: string): string | undefined {
  const bytes = readableName(name);
  if (bytes !== undefined && bytes.length < LARGEST_ENTRY) {
    if (watches.size >= capacity) forgetValues();
    // A copy, as the name could be a slice that keeps a huge string alive.
    watches.set(` ${name}`.slice(1), { ticket: 0, value: undefined });
  }
  return readText(bytes);
}

/** The very string that a literal of this text is, which a Map recognises without comparing. */
function interned(name: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[name] = true;
  return Object.keys(holder)[0] ?? name;
}

function startWatching(name: string): string | undefined {
  const bytes = readableName(name) as Bytes;
  const ticket = checked<number>(binding.watch(bytes, capacity), 'getenv', bytes);
  const answer = ask(ticket);
  if (answer === false) return readText(bytes);
  const watch = { ticket: 0, value: undefined };
  watches.delete(name);
  watches.set(interned(name), watch);
  return takeIn(name, watch, ticket, answer ?? null);
}
