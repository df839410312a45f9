// What this thread's process.env is to show. That is the real environment, except in a thread that
// runs a test file: there it is without the writes of other threads' files.
import { thisThread, writer } from '../addon/writer';
import type { Bytes } from '../base/bytes';
import { bulkError } from './batch';
import { checked } from './checked';
import { readBytes } from './read';
import { liveBlock, rawVariables } from './snapshot';

export function readVisible(name: Bytes): Bytes | undefined {
  if (!thisThread().runsTestFile) return readBytes(name);
  return checked(writer().getForThisFile(name), 'getenv', name);
}

/** The names that this thread is to show, though another file has removed them. */
export function hiddenNames(): Bytes[] {
  if (!thisThread().runsTestFile) return [];
  const names = writer().namesHiddenFromThisFile();
  if (typeof names === 'number') throw bulkError(names, 'getenv', []);
  return names;
}

/** Like `liveBlock`. In a test file it is of one moment only while other threads' writes are held. */
export function visibleBlock(): Bytes {
  if (!thisThread().runsTestFile) return liveBlock();
  const real = Array.from(rawVariables(liveBlock(0)).values(), ({ name }) => name);
  const entries = [...real, ...hiddenNames()].map((name) => {
    const value = readVisible(name);
    return value === undefined ? '' : `${name}=${value}\0`;
  });
  return entries.join('') as Bytes;
}
