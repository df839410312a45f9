// The addon's functions that write, or that keep the record of what to undo.
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { sharedInThread } from '../base/shared';
import { binding, type Chunks } from './binding';

/** Only the addon looks inside. */
export interface SavedCheckpoint {
  readonly takenAt: number;
}

/**
 * native/core. Each call is one acquisition of the lock, and trusts its names and values. A write of `TZ`
 * calls tzset and, if `resetsDates`, resets this thread's `Date`.
 */
interface Writes {
  /** Sets or, without a value, removes. 0 on success. */
  write(name: Bytes, value: Bytes | undefined): number;
  /** Checks its own arguments, and sets. `true` if it declined: they are not short ASCII, or it failed. */
  writeAscii: (name: unknown, value: unknown) => true | undefined;
  /** Like `write`, but returns 1 and does nothing unless the variable is as expected. */
  writeIf(name: Bytes, value: Bytes | undefined, expected: Bytes | undefined): number;
  /** Ends in libc's own setenv where that is safe. 0 if it wrote, and 1 if it need not. */
  setenv(name: Bytes, value: Bytes | undefined, overwrite: boolean): number;
  /** Returns the value that went. */
  remove(name: Bytes): Bytes | undefined | Failure;
  /** The same for a name that it checks itself. `true` if it declined, as `writeAscii` does. */
  removeAscii(name: unknown): Bytes | undefined | true;
  /** All or none; of the items for one name, the last counts. 0 on success. */
  apply(batch: Chunks, removeOthers: boolean): number;
  /** The same, and returns what each item's variable held before. */
  exchange(batch: Chunks): (Bytes | undefined)[] | Failure;
  /** Like `remove`, and zeroes the inherited copies of the value. */
  erase(name: Bytes): Bytes | undefined | Failure;
  /** When any thread last erased this name, or any name. Later times are greater; 0 is never. */
  lastErasure(name?: Bytes): number;
}

/** native/scopes, whose stacks.h has the rules. */
interface Stacks {
  /** Writes the batch, and returns the number of the scope, which is positive. */
  beginScope(batch: Chunks): number;
  /** Checks its own arguments, like `writeAscii`. `undefined` if it declined. */
  beginAsciiScope(name: unknown, value: unknown): number | undefined;
  /** 0 if it has ended the scope, and 1 if that had ended before. */
  endScope(scope: number): number;
  /** Whether a live scope of this thread names the variable. */
  isInScope(name: Bytes): boolean | Failure;
  endScopesWithThread(): void;
  takeCheckpoint(isMainThread: boolean): SavedCheckpoint | Failure;
  /** Returns the names that it has touched, each followed by a NUL. */
  restoreCheckpoint(saved: SavedCheckpoint): Bytes | Failure;
}

export type Writer = Writes & Stacks;

/**
 * Copies of the package in one thread share their scopes, even if each has a binary of its own. So
 * all write through the binary of the first that writes. A change to any function that is called
 * through `writer` needs a new key.
 */
export const thisThread = sharedInThread('writer.2', (outer) => ({
  // An heir: the addon's own object is a hash table, and slow to call through until it is a prototype.
  writer: outer.Object.create(binding) as Writer,
  /** Whether it has ever had a scope or a checkpoint. */
  usesStacks: false,
}));

export const writer = (): Writer => thisThread().writer;
