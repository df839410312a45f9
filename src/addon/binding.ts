// Loads the native addon, and declares the functions with which the core reads the environment.
// writer.ts declares the writes, and each feature declares the functions that only it needs.
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { loadAddon } from './loader';

/**
 * A list of changes or names, encoded for the addon. Each item is `name=value\0`, or `name\0` for a
 * removal or a name to look up. A long list is split into several strings, which the addon joins.
 */
export type Chunks = string | readonly string[];

/**
 * Implemented in native/core and native/fast_read. Each call locks the environment's mutex at most
 * once, so its result is from a single moment. The caller must have validated the names.
 */
interface Binding {
  get(name: Bytes): Bytes | undefined | Failure;
  getMany(names: Chunks): (Bytes | undefined)[] | Failure;
  secureGet(name: Bytes): Bytes | undefined | Failure;
  /**
   * Returns the length of the value, or `undefined` if the variable is not set. The value and a NUL
   * are copied into `buffer` only if both fit.
   */
  getInto(name: Bytes, buffer: Uint8Array): number | undefined;
  /**
   * Returns the whole environment as a block: every `name=value` entry, each followed by a NUL.
   * Values are truncated to `longestValue` bytes.
   */
  snapshot(longestValue?: number): Bytes | Failure;
  /** The block of entries that the process was started with, if the operating system keeps it. */
  initialBlock(): Bytes | undefined | Failure;
  /**
   * Stores text, which must not contain a NUL, under a key that every thread can read. The text is
   * dropped when the calling thread ends. Passing `undefined` removes the key.
   */
  setForAllThreads(key: string, text: Bytes | undefined): undefined | Failure;
  getForAllThreads(key: string): Bytes | undefined | Failure;
  /** Returns the form in which the OS compares the name. Only Windows ignores case. */
  foldName(name: Bytes): Bytes | Failure;
  /**
   * Starts a watch: the addon's record of one variable's last value, against which `poll` detects
   * changes (see core/cache.ts). Returns the watch's ID, called a ticket. The addon's table of
   * watches grows to at least `capacity`; a ticket expires when a newer watch takes its slot, and
   * may expire when the table grows. A new watch assumes that the variable is not set.
   */
  watch(name: Bytes, capacity: number): number;
  /** The caller puts a ticket in element 0 before `poll`, which is faster than an argument. */
  readonly asked: Float64Array;
  /**
   * Reports on the watch whose ticket is in `asked`. Returns the new value if the variable has
   * changed since the last poll, `undefined` if it has not changed, `null` if it has been removed,
   * and `false` if the addon no longer has that watch.
   */
  poll: () => Bytes | undefined | null | false;
  /** Discards all of this thread's watches, and zeroes the values that they had recorded. */
  dropWatches(): void;
  isSecureExecution(): boolean;
  /** Whether the addon can make `Date` follow `TZ` in this runtime. See intl/timezone.ts. */
  readonly resetsDates: boolean;
}

export const binding = loadAddon() as Binding;
