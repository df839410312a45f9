// The addon's functions that the core calls. A feature declares those that only it needs.
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { loadAddon } from './loader';

/** Strings that, joined, hold `name=value\0` items, and `name\0` for a name alone or a removal. */
export type Chunks = string | readonly string[];

/**
 * native/core. Each call is one hold of the lock, and trusts its names and values. A write of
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
  /** All or none; of the items for one name, the last counts. 0 on success. */
  apply(batch: Chunks, removeOthers: boolean): number;
  /** The same, and returns what each item's variable held before. */
  exchange(batch: Chunks): (Bytes | undefined)[] | Failure;
  /** Like `remove`, and zeroes the inherited copies of the value. */
  erase(name: Bytes): Bytes | undefined | Failure;
  /** Erasures count from 1, over all threads. The number of this name's last, or of any name's. */
  lastErasure(name?: Bytes): number;
  foldName(name: Bytes): Bytes | Failure;
  /** A ticket for `poll`, of which `capacity` or more stay good. It starts out taken for absent. */
  watch(name: Bytes, capacity: number): number;
  /** Where `poll` looks for its ticket. */
  readonly asked: Float64Array;
  /** `undefined`: as at the last poll. `null`: now absent. `false`: the ticket has expired. */
  poll: () => Bytes | undefined | null | false;
  dropWatches(): void;
  isSecureExecution(): boolean;
  readonly resetsDates: boolean;
}

export const binding = loadAddon() as Binding;
