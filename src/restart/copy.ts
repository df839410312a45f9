import { type Change, possibleName } from '../base/arguments';
import { encode } from '../base/bytes';
import { isMainThread } from '../base/runtime';
import { givenNow } from '../core/given';

/** What has been set only in a process.env that is a copy, as Bun's is. */
export function changesInCopy(): Change[] {
  return givenNow(process.env).flatMap(({ name, value }) => {
    const [bytes, text] = [possibleName(name), value === undefined ? undefined : encode(value)];
    // A worker's parent may withhold what the process does have.
    const counts =
      value === undefined ? isMainThread() : text !== undefined && !text.includes('\0');
    return bytes && counts ? [{ name: bytes, value: text }] : [];
  });
}
