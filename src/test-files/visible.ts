// What this thread's process.env is to show. That is the real environment, except in a thread that
// runs a test file: there it is without the writes of other threads' files.
import { type Bytes, decode, fromBlock } from '../base/bytes';
import { bulkError } from '../core/batch';
import { checked } from '../core/checked';
import { readBytes } from '../core/read';
import { liveBlock, variableNames } from '../core/snapshot';
import { testFilesBinding, testFileState } from './binding';

export function readVisible(name: Bytes): Bytes | undefined {
  if (!testFileState().runsTestFile) return readBytes(name);
  return checked(testFilesBinding().getForThisFile(name), 'getenv', name);
}

function namesForThisFile(): Bytes[] {
  const block = testFilesBinding().namesForThisFile();
  if (typeof block === 'number') throw bulkError(block, 'getenv', []);
  return fromBlock(block);
}

/** Every name for which `readVisible` has a value. */
export function visibleNames(): string[] {
  return testFileState().runsTestFile ? namesForThisFile().map(decode) : variableNames();
}

/** Like `liveBlock`. In a test file it is of one moment only while other threads' writes are paused. */
export function visibleBlock(): Bytes {
  if (!testFileState().runsTestFile) return liveBlock();
  const entries = namesForThisFile().map((name) => {
    const value = readVisible(name);
    return value === undefined ? '' : `${name}=${value}\0`;
  });
  return entries.join('') as Bytes;
}
