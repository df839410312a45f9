// Gives one Vitest file the real process.env, and puts everything back when the file has run.
import { contentsOf } from '../copies/contents';
import { fillCopy } from '../copies/runtime-copy';
import { erasedFromNow } from '../core/erasures';
import { isMainThread } from '../runtime/module-load-list';
import { afterVitestFile, isUnwatchedVitestFile } from '../runtime/vitest-worker';
import { thisProcess } from '../runtime/which';
import { register } from '../view/register';
import { type View, viewOf } from '../view/view';
import { isWrapping, type WrappingView } from '../view/wrapping-view';
import { AttachedView, watchAssignments } from './assigning';
import { wrapCopyForFileInThread, beginTestFile } from './test-file';

/** Returns a function that puts the first view back, as a plain property. */
function makeAssignmentReal(first: View): () => void {
  const attached = new AttachedView(first);
  // A file may also import `process`, and so get past the stand-in. So the real one has an accessor,
  // which leads to the plain property of this object.
  const owner = { env: first.env };
  const get = (): unknown => owner.env;
  function set(this: object, value: unknown): void {
    Reflect.set(owner, 'env', value, this === thisProcess ? standIn : this);
  }
  const hasOurAccessor = (): boolean =>
    Reflect.getOwnPropertyDescriptor(thisProcess, 'env')?.get === get;
  const standIn = watchAssignments(thisProcess, attached, () =>
    hasOurAccessor() ? owner : thisProcess,
  );
  Object.defineProperty(thisProcess, 'env', { get, set });
  globalThis.process = standIn;

  return () => {
    attached.swapFor(first.env);
    attached.stopSwapping();
    Reflect.set(globalThis, 'process', thisProcess);
    Object.defineProperty(thisProcess, 'env', {
      value: first.env,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  };
}

/**
 * A thread that runs several files has one copy for all. Returns a function that detaches its view
 * and gives it back what it shows now, for Vitest to prepare the next file in.
 */
function keepCopyForNextFile(view: WrappingView): () => void {
  const atStart = contentsOf(view.env);
  const isErased = erasedFromNow();
  return () => {
    view.detach();
    const kept = [...atStart].filter(([, [name]]) => !isErased(name));
    fillCopy(view.copy.object, new Map(kept));
  };
}

function registerInThread(): void {
  const known = viewOf(thisProcess.env);
  if (isWrapping(known)) {
    known.detach();
    wrapCopyForFileInThread(known.copy.object);
  }
  register(wrapCopyForFileInThread);
}

export function isolateVitestFile(): void {
  const isNewFile = isUnwatchedVitestFile();
  const isFileInThread = isNewFile && !isMainThread();
  if (!isFileInThread) register();
  if (!isNewFile) return;
  const endFile = beginTestFile();
  if (isFileInThread) registerInThread();

  // There is none if an older version of the package has registered.
  const view = viewOf(thisProcess.env);
  const endAssignments = view && makeAssignmentReal(view);
  const resetCopy = isFileInThread && isWrapping(view) ? keepCopyForNextFile(view) : undefined;
  afterVitestFile(() => {
    endAssignments?.();
    resetCopy?.();
    endFile();
  });
}
