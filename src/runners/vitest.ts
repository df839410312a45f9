// Gives one Vitest file the real process.env, and puts everything back when the file has run.
import type { Copy } from '../copies/contents';
import { erasedFromNow } from '../copies/initial';
import { putInto } from '../copies/store';
import { afterVitestFile, isUnwatchedVitestFile } from '../runtime/vitest-worker';
import { thisProcess } from '../runtime/which';
import { adopt } from '../view/adopt';
import { checkpoint } from '../view/checkpoint';
import { register } from '../view/register';
import { REPLACED_ENV, type View, viewOf } from '../view/view';
import type { WrappingView } from '../view/wrapping-view';
import { AttachedView, watchAssignments } from './assigning';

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
 * A thread that runs several files has one copy for all. Between two files it must be that thread's
 * own again, or what Vitest writes there for the next, such as its ID, would reach every thread.
 */
function borrowCopy(view: WrappingView, before: Copy): () => void {
  if (!view.isAttached) adopt(Reflect.get(view.env, REPLACED_ENV) as Copy);
  const isErased = erasedFromNow();
  return () => {
    view.detach();
    for (const name of Object.keys({ ...view.env, ...before })) {
      putInto(view.env, name, isErased(name) ? undefined : before[name]);
    }
  };
}

export function isolateVitestFile(): void {
  const before = { __proto__: null, ...thisProcess.env };
  register();
  const view = viewOf(thisProcess.env);
  if (!view || !isUnwatchedVitestFile()) return;
  const returnCopy = 'follow' in view ? borrowCopy(view as WrappingView, before) : undefined;
  const { restore } = checkpoint();
  const endAssignments = makeAssignmentReal(view);
  afterVitestFile(() => {
    endAssignments();
    restore();
    returnCopy?.();
  });
}
