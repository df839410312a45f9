import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { loadAddon } from './loader';

/** native/addon.cc. Each call is one hold of the lock, and trusts its names and values. */
interface Binding {
  get(name: Bytes): Bytes | undefined | Failure;
  secureGet(name: Bytes): Bytes | undefined | Failure;
  /** The value's length. It was copied, with a NUL, if that is less than the buffer's. */
  getInto(name: Bytes, buffer: Uint8Array): number | undefined;
  /** Every entry, each followed by a NUL. */
  snapshot(): Bytes | Failure;
  /** Sets or, without a value, removes. 0 on success. */
  write(name: Bytes, value: Bytes | undefined): number;
  /** The same, but returns 1 and does nothing unless the variable is as expected. */
  writeIf(name: Bytes, value: Bytes | undefined, expected: Bytes | undefined): number;
  /** Applies `name=value\0` and `name\0` items, all or none. Returns the snapshot from before. */
  apply(batch: Bytes, removeOthers: boolean): Bytes | Failure;
  /** Zeroes the inherited copies of a value, and drops this thread's watches. */
  wipe(name: Bytes): undefined | Failure;
  /** Calls tzset, and returns whether it could also reset this thread's `Date`. */
  reloadTimeZone(redetect: boolean): boolean;
  foldName(name: Bytes): Bytes | Failure;
  /** A ticket for `poll`. The variable starts out taken for absent. */
  watch(name: Bytes): number;
  /** `undefined`: as at the last poll. `null`: now absent. `false`: the ticket has expired. */
  poll: (ticket: number) => Bytes | undefined | null | false;
  isSecureExecution(): boolean;
  readonly usesHostLock: boolean;
}

export const binding = loadAddon() as Binding;
