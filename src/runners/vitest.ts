// Gives one Vitest file the real process.env, and puts everything back when the file has run.
import { type Copy, putInto } from '../copies/contents';
import { erasedFromNow } from '../copies/initial';
import { afterVitestFile, isVitest } from '../runtime/vitest-worker';
import { thisProcess } from '../runtime/which';
import { adopt } from '../view/adopt';
import { checkpoint } from '../view/checkpoint';
import { register } from '../view/register';
import { REPLACED_ENV, type View, viewOf } from '../view/view';
import type { WrappingView } from '../view/wrapping-view';
import { swap } from './swapping';

/** Returns a function that makes `env` a plain property again. */
function makeAssignmentReal(first: View): () => void {
  let view = first;
  Object.defineProperty(thisProcess, 'env', {
    get: () => view.env,
    set: (object: unknown) => (view = swap(view, object)),
  });
  return () => {
    swap(view, first.env);
    Object.defineProperty(thisProcess, 'env', { value: first.env, writable: true });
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
  // The accessor is there already if this file has loaded us before.
  if (!isVitest() || !view || Object.getOwnPropertyDescriptor(thisProcess, 'env')?.get) return;
  const returnCopy = 'follow' in view ? borrowCopy(view as WrappingView, before) : undefined;
  const { restore } = checkpoint();
  const endAssignments = makeAssignmentReal(view);
  afterVitestFile(() => {
    endAssignments();
    restore();
    returnCopy?.();
  });
}
