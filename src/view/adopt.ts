// What becomes of a copy's given values when a view takes its place.
import { possibleName, toAssignment } from '../base/arguments';
import { isMainThread } from '../base/runtime';
import type { Copy } from '../core/copy';
import { givenValues } from '../core/given';
import { type Given, isInScope, listeners } from '../core/listeners';
import { writeIf } from '../core/write';
import type { OwnValues } from './own-values';

function addIfLacking({ name, value, mayBeRemoved }: Given): void {
  if (value === undefined || mayBeRemoved || isInScope(possibleName(name))) return;
  try {
    writeIf(toAssignment(name, value), undefined);
  } catch {
    // No environment can hold it, and this thread still shows it.
  }
}

export function adopt(copy: Copy, own: OwnValues, isFresh?: boolean): OwnValues {
  const given = givenValues(copy, isFresh);
  for (const each of given) {
    if (isMainThread() && !isInScope(possibleName(each.name))) {
      own.setOrKeep(each.name, each.value);
    } else {
      addIfLacking(each);
      own.keep(each);
    }
  }
  listeners().set(copy, own);
  return own;
}
