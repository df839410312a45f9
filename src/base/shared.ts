// State that every copy of the package in one thread shares, whatever its version or sandbox. So
// the shape under a name never changes. Nothing is made before it is needed.
import { lazy } from './builtins';
import { outsideSandbox } from './runtime';

/** `initial` is source text, as an object made in a sandbox would keep that alive for good. */
export function sharedInThread(name: string, initial: string): () => unknown {
  return lazy(() => {
    const home = outsideSandbox('globalThis') as object;
    const key = Symbol.for(`libc-env.${name}`);
    const value: unknown = Reflect.get(home, key) ?? outsideSandbox(`(${initial})`);
    Reflect.defineProperty(home, key, { value, configurable: true });
    return value;
  });
}
