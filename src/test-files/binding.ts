// The addon's functions for test files that run side by side in threads, and the record of whether
// this thread is running such a file. native/scopes/test_files.h explains what a file sees.
import type { Chunks } from '../addon/binding';
import { writer } from '../addon/writer';
import type { Bytes } from '../base/bytes';
import type { Failure } from '../base/errors';
import { sharedInThread } from '../base/shared';

interface TestFilesBinding {
  setRunsTestFile(runs: boolean): undefined | Failure;
  /** A variable's value without the writes of other threads' test files. */
  getForThisFile(name: Bytes): Bytes | undefined | Failure;
  /** The names for which `getForThisFile` has a value. Each name is followed by a NUL. */
  namesForThisFile(): Bytes | Failure;
  /** Records that the test runner, and not a test, is the origin of these values. */
  noteSetByRunner(batch: Chunks): undefined | Failure;
  /**
   * Whether this value, or this removal, first came from a test in any thread, not from the runner.
   */
  wasWrittenByTestFile(name: Bytes, value: Bytes | undefined): boolean | Failure;
}

/**
 * These functions use the addon's record of scopes and checkpoints. With several installed copies
 * of libc-env, they must therefore come from the binary that this thread writes through.
 */
export const testFilesBinding = (): TestFilesBinding => writer() as unknown as TestFilesBinding;

export const testFileState = sharedInThread('testFile.1', () => ({
  /** True in a worker in which `libc-env/jest` or `libc-env/vitest` is running a test file. */
  runsTestFile: false,
}));
