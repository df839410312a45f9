// Reads the environment as this thread's process.env should show it. Normally that is the real
// environment. But test files that run in threads share one real environment, so in such a thread
// the writes of the other threads' files are left out.
import { type Bytes, decode, fromBlock } from '../base/bytes';
import { bulkError } from '../core/batch';
import { checked } from '../core/checked';
import { liveBlock, variableNames } from '../core/snapshot';
import { testFilesBinding, testFileState } from './binding';

/** Call this only in a thread that is running a test file. */
export function readBytesForThisFile(name: Bytes): Bytes | undefined {
  return checked(testFilesBinding().getForThisFile(name), 'getenv', name);
}

function namesForThisFile(): Bytes[] {
  const block = testFilesBinding().namesForThisFile();
  if (typeof block === 'number') throw bulkError(block, 'getenv', []);
  return fromBlock(block);
}

/** Every name for which `readBytesForThisFile` has a value. */
export function visibleNames(): string[] {
  return testFileState().runsTestFile ? namesForThisFile().map(decode) : variableNames();
}

/**
 * All visible variables as `name=value` entries, each followed by a NUL. In a test file's thread
 * they are read one by one, so call this inside `withWritesPaused` if they must be consistent.
 */
export function visibleBlock(): Bytes {
  if (!testFileState().runsTestFile) return liveBlock();
  const entries = namesForThisFile().map((name) => {
    const value = readBytesForThisFile(name);
    return value === undefined ? '' : `${name}=${value}\0`;
  });
  return entries.join('') as Bytes;
}
