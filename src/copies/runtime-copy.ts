// Writes to copies, with the care that the runtime's copy needs. The runtime's copy is the copy that the runtime made
// for a thread, and that threads share if they were started with SHARE_ENV.
//
// A view that finds its copy changed takes that for a write of the program's, and passes it on. But
// in a runtime's copy it may be the work of another thread's view, catching up with a value that is old by
// now. No runtime tells which threads share a runtime's copy. So every entry that we put into any runtime's copy is
// recorded for the process, and a view never passes on one that was recorded after its own last.
import { runtimeEnv } from '../runtime/which';
import { copiesBinding } from './binding';
import { type Contents, contentsOf, type Copy, keyOf } from './contents';

// With the u flag, half of a surrogate pair does not match.
const GARBLED_IN_NAMES = /[\0\ud800-\udfff]/u;

const clockAtLoad = copiesBinding.runtimeCopyClock();
/** By `keyOf`: when this thread last began to change each name in its runtime's copy. */
const lastChangedAt = new Map<string, number>();

const lastOwnChange = (name: string): number => lastChangedAt.get(keyOf(name)) ?? clockAtLoad;

export const isRuntimeCopy = (copy: Copy): boolean => copy === runtimeEnv();

/** A runtime's copy would file some names under others, which would then look like new variables. */
export function canContain(copy: Copy, name: string): boolean {
  return !isRuntimeCopy(copy) || !GARBLED_IN_NAMES.test(name);
}

function toEntry(name: string, text: string | undefined): string {
  return text === undefined ? keyOf(name) : `${keyOf(name)}=${text}`;
}

/** `change` leaves `text` under this name, and says whether the copy took that. */
export function changeCopy(
  copy: Copy,
  name: string,
  text: string | undefined,
  change: () => boolean,
): boolean {
  if (!isRuntimeCopy(copy)) return change();
  lastChangedAt.set(keyOf(name), copiesBinding.runtimeCopyClock());
  const result = copiesBinding.changeRuntimeCopy(toEntry(name, text), change);
  // The addon had no memory for the record, and so has not made the change.
  return typeof result === 'number' ? change() : result;
}

/** Records a value that the program has put into a copy, once that is known and dealt with. */
export function claimEntry(copy: Copy, name: string, text: string | undefined): void {
  changeCopy(copy, name, text, () => true);
}

/** Whether it was we, in any thread, who left this value in the copy. */
export function isOurEntry(
  copy: Copy,
  name: string,
  value: unknown,
  since = lastOwnChange(name),
): boolean {
  if (!isRuntimeCopy(copy) || (typeof value !== 'string' && value !== undefined)) return false;
  return copiesBinding.wasPutSince(toEntry(name, value), since) === true;
}

// No variable's entry starts with '=', so this one can stand for the end of an own value.
const endOfOwnValue = (name: string): string => `=${keyOf(name)}`;

/** Threads that share a runtime's copy share its own values, and so a write by one ends them for all. */
export function recordEndOfOwnValue(copy: Copy, name: string): void {
  if (isRuntimeCopy(copy)) copiesBinding.changeRuntimeCopy(endOfOwnValue(name), () => true);
}

export function hasOwnValueEnded(name: string): boolean {
  return copiesBinding.wasPutSince(endOfOwnValue(name), lastOwnChange(name)) === true;
}

/** Sets or deletes. A copy that refuses, as a frozen one does, stays as it is. */
export function putInto(copy: Copy, name: string, value: unknown): void {
  if (!canContain(copy, name)) return;
  const change = (): boolean =>
    value === undefined ? Reflect.deleteProperty(copy, name) : Reflect.set(copy, name, value);
  try {
    changeCopy(copy, name, typeof value === 'string' ? value : undefined, change);
  } catch {
    // Jest's copy is a proxy that refuses by throwing.
  }
}

/** Makes `copy` hold just these variables. It writes only what differs. */
export function fillCopy(copy: Copy, wanted: Contents): void {
  const present = contentsOf(copy);
  for (const [key, [name]] of present) {
    if (!wanted.has(key)) putInto(copy, name, undefined);
  }
  for (const [key, [name, value]] of wanted) {
    if (present.get(key)?.[1] !== value) putInto(copy, name, value);
  }
}
