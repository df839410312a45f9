// The addon's record of what libc-env has written to the process.env objects that the runtime made
// for its threads. runtime-copy.ts explains why the record is needed, and
// native/threads/runtime_copy_changes.cc implements it.
//
// An entry is `name=value` for an assignment, or just `name` for a deletion.
import { binding } from '../addon/binding';
import type { Failure } from '../base/errors';

interface CopiesBinding {
  /** Calls `change`, which writes the entry, and records that write for the whole process. */
  changeRuntimeCopy(entry: string, change: () => boolean): boolean | Failure | undefined;
  /** Whether any thread is writing this entry now, or has written it after `time`. */
  wasPutSince(entry: string, time: number): boolean | Failure;
  /**
   * The time for `wasPutSince`: how many calls of `changeRuntimeCopy` all threads have finished.
   */
  runtimeCopyClock(): number;
}

export const copiesBinding = binding as unknown as CopiesBinding;
