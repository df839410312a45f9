// The addon's functions that only the code for copies needs: native/threads/store_changes.cc.
import { binding } from '../addon/binding';
import type { Failure } from '../base/errors';

interface CopiesBinding {
  /** Calls `change`, and records for the process that we put this entry into a store. */
  changingStore(entry: string, change: () => boolean): boolean | Failure;
  /** Whether any thread is putting this entry into a store, or has done so since that time. */
  wasStoredSince(entry: string, time: number): boolean | Failure;
  /** Counts the calls of `changingStore`, over all threads. */
  storeClock(): number;
}

export const copiesBinding = binding as unknown as CopiesBinding;
