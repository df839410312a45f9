// The addon's functions that only the code for copies needs: native/threads/runtime_copy_changes.cc.
import { binding } from '../addon/binding';
import type { Failure } from '../base/errors';

interface CopiesBinding {
  /** Calls `change`, and records for the process that we put this entry into a runtime's copy. */
  changeRuntimeCopy(entry: string, change: () => boolean): boolean | Failure;
  /** Whether any thread is putting this entry into a runtime's copy, or has done so since that time. */
  wasPutSince(entry: string, time: number): boolean | Failure;
  /** Counts the calls of `changeRuntimeCopy`, over all threads. */
  runtimeCopyClock(): number;
}

export const copiesBinding = binding as unknown as CopiesBinding;
