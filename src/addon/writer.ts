// Declares the native addon's functions that change the environment, and those that record how to
// undo a change (for `ENV.with`, `ENV.override` and `checkpoint`). binding.ts declares the reads.
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { sharedInThread } from '../base/shared';
import { binding, type Chunks } from './binding';

/**
 * A checkpoint as the addon returns it. JavaScript only keeps the object and passes it back to
 * `restoreCheckpoint`; the addon adds further fields that are not declared here.
 */
export interface SavedCheckpoint {
  readonly takenAt: number;
}

/**
 * The plain writes, implemented in native/core. Each call locks the environment's mutex once, so it
 * is atomic for other JavaScript threads. Except in the `...Ascii` functions, the caller must have
 * validated the names and values. A negative result is a negated errno.
 *
 * A write of `TZ` also calls `tzset` and, if `binding.resetsDates` is true, makes this thread's
 * `Date` use the new time zone.
 */
interface Writes {
  /** Sets a variable, or removes it if `value` is `undefined`. Returns 0 on success. */
  write(name: Bytes, value: Bytes | undefined): number;
  /**
   * The fast path for setting a variable, which validates its own arguments. Returns `undefined` on
   * success. Returns `true`, having changed nothing, if an argument is not a short, valid ASCII
   * string or if the write failed; the caller then falls back to `write`.
   */
  writeAscii: (name: unknown, value: unknown) => true | undefined;
  /** Like `write`, but changes nothing and returns 1 unless the current value is `expected`. */
  writeIf(name: Bytes, value: Bytes | undefined, expected: Bytes | undefined): number;
  /**
   * Sets a variable by calling libc's own `setenv`, or `putenv` on a libc whose `setenv` could
   * break a native thread that is reading. Returns 0 if it wrote, and 1 if the variable exists and
   * `overwrite` is false.
   */
  setenv(name: Bytes, value: Bytes | undefined, overwrite: boolean): number;
  /** Removes a variable and returns its previous value, or `undefined` if it was not set. */
  remove(name: Bytes): Bytes | undefined | Failure;
  /**
   * The fast path of `remove`. As with `writeAscii`, `true` means that the caller must fall back.
   */
  removeAscii(name: unknown): Bytes | undefined | true;
  /**
   * Applies a list of changes, either all of them or none. If a name occurs more than once, its
   * last change wins. With `removeOthers`, every variable that is not listed is removed. Returns 0
   * on success.
   */
  apply(batch: Chunks, removeOthers: boolean): number;
  /** Like `apply`, but returns the previous value of each listed variable. */
  exchange(batch: Chunks): (Bytes | undefined)[] | Failure;
  /**
   * Like `remove`, but also zeroes the value in the environment strings that the process inherited,
   * which `/proc/PID/environ` shows.
   */
  erase(name: Bytes): Bytes | undefined | Failure;
  /**
   * When any thread last erased this variable or, without `name`, any variable. The result is a
   * counter and not a clock time: later erasures have greater numbers, and 0 means never.
   */
  lastErasure(name?: Bytes): number;
}

/**
 * Scopes and checkpoints, implemented in native/scopes. A scope is one `ENV.with` or
 * `ENV.override`. For each variable the addon keeps a stack of the values to restore, which all
 * threads share; native/scopes/stacks.h has the rules.
 */
interface Stacks {
  /** Applies the changes as a new scope. Returns the scope's positive ID, or a negated errno. */
  beginScope(batch: Chunks): number;
  /**
   * The fast path of `beginScope` for one variable, which validates its own arguments as
   * `writeAscii` does. `undefined` means that the caller must fall back to `beginScope`.
   */
  beginAsciiScope(name: unknown, value: unknown): number | undefined;
  /** Returns 0 if this call ended the scope, 1 if it had already ended, or a negated errno. */
  endScope(scope: number): number;
  /** Whether this thread has an open scope that sets or removes the variable. */
  isInScope(name: Bytes): boolean | Failure;
  /** Registers a cleanup hook that ends the calling worker's open scopes when the worker exits. */
  endScopesWithThread(): void;
  takeCheckpoint(isMainThread: boolean): SavedCheckpoint | Failure;
  /** Returns the names of the variables that the restore affected, each followed by a NUL. */
  restoreCheckpoint(saved: SavedCheckpoint): Bytes | Failure;
}

export type Writer = Writes & Stacks;

/**
 * The addon through which this thread writes. Several installed copies of libc-env can be loaded in
 * one thread, each with its own binary and thus its own record of scopes. So that overlapping
 * scopes still restore the right values, they all use the binary of whichever copy needs a writer
 * first.
 *
 * Those copies may be different versions. If you change any function that is called through
 * `writer`, change the key `writer.2` too.
 */
export const thisThread = sharedInThread('writer.2', (outer) => ({
  // V8 keeps the addon's exports object as a hash table, which makes method calls slow. Using that
  // object as a prototype makes V8 convert it to the fast layout.
  writer: outer.Object.create(binding) as Writer,
  /** Whether this thread has ever begun a scope or taken a checkpoint. */
  usesStacks: false,
}));

export const writer = (): Writer => thisThread().writer;
