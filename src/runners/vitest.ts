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
import { swap } from './swapping';

/** Returns a function that puts the first view back, as a plain property. */
function makeAssignmentReal(first: View): () => void {
  let view: View | undefined = first;
  // An accessor, as a file may also import `process`.
  Object.defineProperty(thisProcess, 'env', {
    get: () => (view ?? first).env,
    set: (object: unknown) => (view &&= swap(view, object)),
  });
  // Defining a value over an accessor would leave it read-only, so that counts as assigning.
  globalThis.process = new Proxy(thisProcess, {
    // Node's own accessors, such as `title`, need the real object as their receiver.
    get: (target, key): unknown => Reflect.get(target, key),
    set: (target, key, value) => Reflect.set(target, key, value),
    defineProperty: (target, key, property) =>
      key === 'env' && 'value' in property
        ? Reflect.set(target, key, property.value)
        : Reflect.defineProperty(target, key, property),
  });
  return () => {
    if (view) swap(view, first.env);
    view = undefined;
    Reflect.set(globalThis, 'process', thisProcess);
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
