// Wraps a function of the runtime's, so that it keeps its name, its properties and its subclasses.
import { sharedInThread } from '../base/shared';

const wrappers = sharedInThread('wrappers', (outer) => ({ all: new outer.WeakSet<object>() }));

/** Puts a proxy in place of a function, unless some copy of the package has done so. */
export function wrapOnce(owner: object, key: string, traps: ProxyHandler<() => unknown>): void {
  const original: unknown = Reflect.get(owner, key);
  if (typeof original !== 'function' || wrappers().all.has(original)) return;
  const wrapper = new Proxy(original as () => unknown, traps);
  wrappers().all.add(wrapper);
  Reflect.set(owner, key, wrapper);
  // For a class, `instance.constructor` must still be what the program finds under `key`.
  const { prototype } = original as { prototype?: { constructor: unknown } };
  if (prototype?.constructor === original) Reflect.set(prototype, 'constructor', wrapper);
}
