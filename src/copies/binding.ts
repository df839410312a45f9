// The addon's functions that only the code for copies needs.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';

interface CopiesBinding {
  /** The entries that the process was started with, where the system keeps them. */
  initialBlock(): Bytes | undefined | Failure;
  /** Leaves text, without NULs, for every thread to read. Without text it removes the key. */
  setForAllThreads(key: string, text: Bytes | undefined): undefined | Failure;
  getForAllThreads(key: string): Bytes | undefined | Failure;
  /** Calls `change`, and records for the process that we put this entry into a store. */
  changingStore(entry: string, change: () => boolean): boolean | Failure;
  /** Whether any thread is putting this entry into a store, or has done so since that time. */
  wasStoredSince(entry: string, time: number): boolean | Failure;
  /** Counts the calls of `changingStore`, over all threads. */
  storeClock(): number;
}

export const copiesBinding = binding as unknown as CopiesBinding;
