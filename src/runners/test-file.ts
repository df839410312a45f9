// Makes a test file behave as it would in a process of its own, as far as one environment allows.
import { possibleName } from '../base/arguments';
import { encode } from '../base/bytes';
import { checkpoint } from '../checkpoint';
import { type Copy, isInScope, realAssignment, survivesCopying } from '../copies/contents';
import { findOwnValues } from '../copies/find-own-values';
import type { OwnValue } from '../copies/own-value';
import { withWritesPaused } from '../copies/write-pause';
import { Batch, bulkError } from '../core/batch';
import { erasedEver } from '../core/erasures';
import { stacks } from '../core/stacks';
import { write } from '../core/write';
import { isMainThread } from '../runtime/module-load-list';
import { testFilesBinding, testFileState } from '../test-files/binding';
import { attachViewKeepingReal } from '../view/wrap-copy';
import type { View } from '../view/view';

function setRunsTestFile(runs: boolean): void {
  if (isMainThread()) return;
  // This makes the file's writes end with the thread, even if the runner terminates the thread.
  stacks();
  const failure = testFilesBinding().setRunsTestFile(runs);
  if (failure !== undefined) throw bulkError(failure, 'setenv', []);
  testFileState().runsTestFile = runs;
}

/** Returns the function that undoes what the file has written. Detach a copy's view before that. */
export function beginTestFile(): () => void {
  setRunsTestFile(true);
  const saved = checkpoint();
  return () => {
    setRunsTestFile(false);
    saved.restore();
  };
}

/** Whether this very value, or this absence, was first some test file's doing. */
export function isFromAnotherFile({ name, value }: OwnValue): boolean {
  const bytes = possibleName(name);
  return (
    bytes !== undefined &&
    testFilesBinding().wasWrittenByTestFile(
      bytes,
      value === undefined ? undefined : encode(value),
    ) === true
  );
}

/** Returns false if the value must stay the view's own. */
function tryWriteRunnerValue(
  { name, value }: OwnValue,
  isErased: ReturnType<typeof erasedEver>,
): boolean {
  if (value === undefined || isInScope(name) || !survivesCopying(name)) return false;
  try {
    const change = realAssignment(name, value);
    if (isErased(change.name)) return false;
    testFilesBinding().noteSetByRunner(new Batch([change]).chunks);
    write(change);
    return true;
  } catch {
    // No environment can hold it.
    return false;
  }
}

/**
 * Attaches a view to the copy of a file that runs in a thread. What the runner gave it becomes its
 * first writes, and what the runner withheld is hidden from it alone.
 */
export function wrapCopyForFileInThread(
  copy: Copy,
  isStale: (ownValue: OwnValue) => boolean = () => false,
): View {
  return withWritesPaused(() => {
    const isErased = erasedEver();
    const ownValues = findOwnValues(copy, true).filter((each) => !isStale(each));
    const view = attachViewKeepingReal(
      copy,
      ownValues.filter((each) => !tryWriteRunnerValue(each, isErased)),
    );
    // V8 takes the zone on first use, and by then another file could have set its own.
    new Date(0).getTimezoneOffset();
    return view;
  });
}
