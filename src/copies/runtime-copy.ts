// Writes to copies, which are the process.env objects that are not the real environment.
//
// One kind needs care: the runtime's copy, which is the process.env that Node or Bun itself made
// for a thread. Threads that were started with `env: SHARE_ENV` use the same one.
//
// When a view (see view/view.ts) finds that its copy has changed, it assumes that the program wrote
// to the copy, and writes the new value to the real environment. In a shared copy that can be
// wrong: the view of another thread may have put the value there while synchronizing, and the real
// variable may have changed again since. Writing the old value back would undo that newer write.
//
// No runtime tells which threads share a copy. So the addon records, for the whole process, every
// entry that libc-env puts into any runtime's copy. A view does not write an entry to the real
// environment if the entry was recorded after this thread's own last change to that name.
import { runtimeEnv } from '../runtime/which';
import { copiesBinding } from './binding';
import { type Contents, contentsOf, type Copy, keyOf } from './contents';

// Matches a NUL or a lone surrogate. With the u flag, the halves of a complete pair do not match.
const GARBLED_IN_NAMES = /[\0\ud800-\udfff]/u;

const clockAtLoad = copiesBinding.runtimeCopyClock();
/** When this thread last began to change each name in the runtime's copy. Keyed by `keyOf`. */
const lastChangedAt = new Map<string, number>();

const lastOwnChange = (name: string): number => lastChangedAt.get(keyOf(name)) ?? clockAtLoad;

export const isRuntimeCopy = (copy: Copy): boolean => copy === runtimeEnv();

/**
 * False for a name that the runtime's copy would garble, for example by turning a lone surrogate
 * into U+FFFD. The garbled name would then look like a new variable that the program had set.
 */
export function canContain(copy: Copy, name: string): boolean {
  return !isRuntimeCopy(copy) || !GARBLED_IN_NAMES.test(name);
}

function toEntry(name: string, text: string | undefined): string {
  return text === undefined ? keyOf(name) : `${keyOf(name)}=${text}`;
}

/**
 * Calls `change`, and records the write if `copy` is the runtime's copy. `change` must set the
 * variable to `text`, or delete it if `text` is `undefined`, and return whether the copy accepted
 * that. Only the runtime's copy needs `text`, and it contains nothing but strings.
 */
export function changeCopy(
  copy: Copy,
  name: string,
  text: string | undefined,
  change: () => boolean,
): boolean {
  if (!isRuntimeCopy(copy)) return change();
  lastChangedAt.set(keyOf(name), copiesBinding.runtimeCopyClock());
  const result = copiesBinding.changeRuntimeCopy(toEntry(name, text), change);
  // The addon has not called `change` if it had no memory for the record, or if this worker is being
  // terminated (see write-pause.ts).
  return typeof result === 'boolean' ? result : change();
}

/**
 * Records a value that is already in the copy as if libc-env had put it there. A view calls this
 * for a write by the program that it handles, so that other threads' views do not handle it again.
 */
export function claimEntry(copy: Copy, name: string, text: string | undefined): void {
  changeCopy(copy, name, text, () => true);
}

/**
 * Whether libc-env in any thread has put this value into the copy, or has already handled the
 * program's write of it (`claimEntry`), after the time `since`. Always false for a copy that is not
 * the runtime's.
 */
export function isOurEntry(
  copy: Copy,
  name: string,
  value: unknown,
  since = lastOwnChange(name),
): boolean {
  if (!isRuntimeCopy(copy) || (typeof value !== 'string' && value !== undefined)) return false;
  return copiesBinding.wasPutSince(toEntry(name, value), since) === true;
}

// The end of an own value is recorded as the entry `=name`, as no variable's entry starts with '='.
const endOfOwnValue = (name: string): string => `=${keyOf(name)}`;

/**
 * Tells other threads that a write has ended an own value (see own-value.ts). Threads that share
 * the runtime's copy also share its own values, so a write by one thread ends the value for all.
 */
export function recordEndOfOwnValue(copy: Copy, name: string): void {
  if (isRuntimeCopy(copy)) copiesBinding.changeRuntimeCopy(endOfOwnValue(name), () => true);
}

export function hasOwnValueEnded(name: string): boolean {
  return copiesBinding.wasPutSince(endOfOwnValue(name), lastOwnChange(name)) === true;
}

/**
 * Sets a variable in a copy, or deletes it if `value` is `undefined`. A copy that refuses the
 * write, for example because it is frozen, stays unchanged.
 */
export function putInto(copy: Copy, name: string, value: unknown): void {
  if (!canContain(copy, name)) return;
  const change = (): boolean =>
    value === undefined ? Reflect.deleteProperty(copy, name) : Reflect.set(copy, name, value);
  try {
    changeCopy(copy, name, typeof value === 'string' ? value : undefined, change);
  } catch {
    // Jest's process.env can be a proxy that refuses a write by throwing.
  }
}

/** Makes `copy` contain exactly the `wanted` variables, writing only those that differ. */
export function fillCopy(copy: Copy, wanted: Contents): void {
  const present = contentsOf(copy);
  for (const [key, [name]] of present) {
    if (!wanted.has(key)) putInto(copy, name, undefined);
  }
  for (const [key, [name, value]] of wanted) {
    if (present.get(key)?.[1] !== value) putInto(copy, name, value);
  }
}
