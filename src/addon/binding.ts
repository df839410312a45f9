import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { loadAddon } from './loader';

/** Strings that, joined, hold `name=value\0` items, and `name\0` for a name alone or a removal. */
export type Chunks = string | readonly string[];

/**
 * native/addon.cc. Each call is one hold of the lock, and trusts its names and values. A write of
 * `TZ` calls tzset and, if `resetsDates`, resets this thread's `Date`.
 */
interface Binding {
  get(name: Bytes): Bytes | undefined | Failure;
  getMany(names: Chunks): (Bytes | undefined)[] | Failure;
  secureGet(name: Bytes): Bytes | undefined | Failure;
  /** The value's length. It was copied, with a NUL, if that is less than the buffer's. */
  getInto(name: Bytes, buffer: Uint8Array): number | undefined;
  /** Every entry, each followed by a NUL, and with its value cut to `longestValue` bytes. */
  snapshot(longestValue?: number): Bytes | Failure;
  /** The entries that the process was started with, where the system keeps them. */
  startingBlock(): Bytes | undefined | Failure;
  /** Sets or, without a value, removes. 0 on success. */
  write(name: Bytes, value: Bytes | undefined): number;
  /** Checks its own arguments, and sets. `true` if it declined: they are not short ASCII, or it failed. */
  writePlain: (name: unknown, value: unknown) => true | undefined;
  /** Like `write`, but returns 1 and does nothing unless the variable is as expected. */
  writeIf(name: Bytes, value: Bytes | undefined, expected: Bytes | undefined): number;
  /** Returns the value that went. */
  remove(name: Bytes): Bytes | undefined | Failure;
  /** All or none; of the items for one name, the last counts. 0 on success. */
  apply(batch: Chunks, removeOthers: boolean): number;
  /** The same, and returns what each item's variable held before. */
  exchange(batch: Chunks): (Bytes | undefined)[] | Failure;
  /** Zeroes the inherited copies of a value, and drops this thread's watches. */
  wipe(name: Bytes): undefined | Failure;
  foldName(name: Bytes): Bytes | Failure;
  /** A ticket for `poll`, of which `capacity` or more stay good. It starts out taken for absent. */
  watch(name: Bytes, capacity: number): number;
  /** Where `poll` looks for its ticket. */
  readonly asked: Float64Array;
  /** `undefined`: as at the last poll. `null`: now absent. `false`: the ticket has expired. */
  poll: () => Bytes | undefined | null | false;
  /** Notes, without NULs, that every thread can read. No text removes one. */
  leaveNote(key: string, text: Bytes | undefined): undefined | Failure;
  readNote(key: string): Bytes | undefined | Failure;
  /** native/process.h. Empty where the system keeps no record. */
  readonly launchPath: Bytes;
  launchArguments(): Bytes;
  /** Node only. */
  drainWrites(descriptors: number[]): void;
  /** Returns only if it fails. `args` and `entries` are each followed by a NUL. */
  execute(path: Bytes, args: Bytes, entries: Bytes, kept: number[], closed: number[]): Failure;
  isSecureExecution(): boolean;
  readonly usesHostLock: boolean;
  readonly resetsDates: boolean;
}

export const binding = loadAddon() as Binding;
