// Attaches a view to a copy that has had a life of its own, and deals with its own values.
import { type Copy, isInScope, realAssignment } from '../copies/contents';
import { findOwnValues } from '../copies/find-own-values';
import type { OwnValue } from '../copies/own-value';
import { writeIf } from '../core/write';
import { isMainThread } from '../runtime/module-load-list';
import { viewOf, writeReal } from './view';
import { WrappingView } from './wrapping-view';

/** Writes what it may, and returns whether the value must stay this thread's own. */
function staysOwnValue({ name, value, couldUndoRemoval }: OwnValue): boolean {
  if (isInScope(name)) return true;
  try {
    if (isMainThread()) writeReal(name, value);
    else if (value !== undefined && !couldUndoRemoval) {
      writeIf(realAssignment(name, value), undefined);
    }
    return !isMainThread();
  } catch {
    // No environment can hold it.
    return true;
  }
}

/** Attaches a view to the copy so that the real environment stands, with these values on top. */
export function attachViewKeepingReal(copy: Copy, ownValues: OwnValue[]): WrappingView {
  const view = (viewOf(copy) ?? new WrappingView(copy)) as WrappingView;
  view.attachKeepingReal(ownValues);
  return view;
}

/** `isFresh` if nothing has written to the real environment since the copy was made. */
export function wrapCopy(copy: Copy, isFresh?: boolean): WrappingView {
  return attachViewKeepingReal(copy, findOwnValues(copy, isFresh).filter(staysOwnValue));
}
