// State that every copy of the package in one thread shares, whatever its version or sandbox. The
// fields under a name must therefore keep their meaning. Nothing is made before it is needed.
import { lazy, nodeVm } from './builtins';
import { isSandbox } from './platform';

type Global = typeof globalThis;

/** The thread's own global object, outside any test sandbox. */
export const outerGlobal = lazy(() =>
  isSandbox ? (nodeVm().runInThisContext('globalThis') as Global) : globalThis,
);

/** `create` must use `outer`'s constructors: an object of a sandbox would keep that alive. */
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
