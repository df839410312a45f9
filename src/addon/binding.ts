// The addon's functions that the core reads with. A feature declares those that only it needs.
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { loadAddon } from './loader';

/** Strings that, joined, hold `name=value\0` items, and `name\0` for a name alone or a removal. */
export type Chunks = string | readonly string[];

/** native/core and native/fast_read. Each call is one acquisition of the lock, and trusts its names. */
interface Binding {
  get(name: Bytes): Bytes | undefined | Failure;
  getMany(names: Chunks): (Bytes | undefined)[] | Failure;
  secureGet(name: Bytes): Bytes | undefined | Failure;
  /** The value's length. It was copied, with a NUL, if that is less than the buffer's. */
  getInto(name: Bytes, buffer: Uint8Array): number | undefined;
  /** Every entry, each followed by a NUL, and with its value cut to `longestValue` bytes. */
  snapshot(longestValue?: number): Bytes | Failure;
  /** The entries that the process was started with, where the system keeps them. */
  initialBlock(): Bytes | undefined | Failure;
  /**
   * Leaves text, without NULs, for every thread to read until the calling thread ends. Without text it
   * removes the key.
   */
  setForAllThreads(key: string, text: Bytes | undefined): undefined | Failure;
  getForAllThreads(key: string): Bytes | undefined | Failure;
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
