// Keeps state that is shared by every instance of libc-env in one thread: other installed copies,
// which may be other versions, and the instances that Jest loads in each test file's sandbox (a
// `vm` context). Because versions share it, the fields stored under a name must never change their
// meaning.
import { lazy, nodeVm } from './builtins';
import { isSandbox } from './platform';

type Global = typeof globalThis;

/** Returns the thread's main global object, even when called from a test sandbox. */
export const outerGlobal = lazy(() =>
  isSandbox ? (nodeVm().runInThisContext('globalThis') as Global) : globalThis,
);

/**
 * Returns a getter for the shared state called `name`. The state is created on first use, and
 * stored under a symbol on the thread's main global object.
 *
 * `create` must build any nested objects with the constructors of `outer`. An object that was
 * created in a sandbox would keep the whole sandbox from being garbage-collected.
 */
export function sharedInThread<T extends object>(
  name: string,
  create: (outer: Global) => T,
): () => T {
  return lazy(() => {
    const outer = outerGlobal();
    const key = Symbol.for(`libc-env.${name}`);
    const value: unknown =
      Reflect.get(outer, key) ?? Object.assign(new outer.Object(), create(outer));
    Reflect.defineProperty(outer, key, { value, configurable: true });
    return value as T;
  });
}
