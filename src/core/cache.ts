// The JavaScript half of the fast read; native/watch.h is the other. A decoded value is kept, and
// returned only after the addon has confirmed, in this very call, that the live bytes are the same.
import { readableName } from '../base/arguments';
import { binding } from '../addon/binding';
import { decode } from '../base/bytes';
import { checked, readText } from './read';

// As in native/watch.h, though neither side relies on the other's limit.
const LARGEST_ENTRY = 4096;

interface Watch {
  ticket: number;
  value: string | undefined;
}
type Watches = Record<string, Watch | undefined>;

const { poll } = binding;
// Not a Map, whose key could be a slice that keeps a huge string alive.
let watches = Object.create(null) as Watches;
let count = 0;
let capacity = 1024;

/** A caller is about to read this many variables in turn, which must not push each other out. */
export function makeRoomFor(variables: number): void {
  capacity = Math.max(capacity, 2 * variables);
}

export function forgetValues(): void {
  watches = Object.create(null) as Watches;
  count = 0;
}

export function read(name: string): string | undefined {
  const watch = typeof name === 'string' ? watches[name] : undefined;
  if (watch === undefined) return startWatching(name);
  // poll tells of a change only once. If taking it in throws, the ticket must not be used again.
  const ticket = watch.ticket;
  watch.ticket = 0;
  const news = poll(ticket);
  if (news !== undefined) {
    if (news === false) return startWatching(name);
    const value = news === null ? undefined : decode(news);
    if (name.length + (value?.length ?? 0) >= LARGEST_ENTRY) return value;
    watch.value = value;
  }
  watch.ticket = ticket;
  return watch.value;
}

function startWatching(name: string): string | undefined {
  const bytes = readableName(name);
  if (bytes === undefined || bytes.length >= LARGEST_ENTRY) return readText(bytes);
  if (++count > capacity) forgetValues();
  const ticket = checked<number>(binding.watch(bytes, capacity), 'getenv', bytes);
  const news = poll(ticket);
  if (news === false) return readText(bytes);
  const value = typeof news === 'string' ? decode(news) : undefined;
  if (name.length + (value?.length ?? 0) < LARGEST_ENTRY) watches[name] = { ticket, value };
  return value;
}
