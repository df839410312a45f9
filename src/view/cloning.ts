// Lets a view be cloned, as process.env can be. V8 refuses to clone any proxy, so a call that fails
// for that reason is made again with plain copies of the views in its arguments.
import { nodeUtil } from '../base/builtins';
import { sharedInThread } from '../base/shared';
import { viewOf } from './view';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isView = (value: object): boolean => viewOf(value)?.env === value;

/** The values inside an object that cloning visits. */
function partsOf(value: object): unknown[] {
  const { types } = nodeUtil();
  if (types.isProxy(value) || types.isArrayBufferView(value)) return [];
  if (types.isMap(value) || types.isSet(value)) return [...value.entries()].flat();
  return types.isNativeError(value) ? [value.cause] : Object.values(value);
}

/** The views in `root`, and every object on a way to one. */
function waysToViews(root: object): Set<object> {
  const holders = new Map<object, object[]>([[root, []]]);
  for (const value of holders.keys()) {
    for (const part of partsOf(value).filter(isObject)) {
      holders
        .set(part, holders.get(part) ?? [])
        .get(part)
        ?.push(value);
    }
  }
  const ways = new Set([...holders.keys()].filter(isView));
  for (const value of ways) for (const holder of holders.get(value) ?? []) ways.add(holder);
  return ways;
}

/** All else is left as it is, so what can be transferred, or cannot be cloned, stays so. */
function withoutViews(root: object, ways: Set<object>): unknown {
  const { types } = nodeUtil();
  const copies = new Map<unknown, object>();
  const swap = (value: unknown): unknown => copies.get(value) ?? value;
  for (const value of ways) {
    const Kind = types.isMap(value)
      ? Map
      : types.isSet(value)
        ? Set
        : types.isNativeError(value)
          ? Error
          : Object;
    copies.set(
      value,
      Array.isArray(value) ? new Array(value.length) : new (Kind as ObjectConstructor)(),
    );
  }
  for (const [value, copy] of copies as Map<object, object>) {
    if (types.isMap(value))
      value.forEach((part, key) => (copy as typeof value).set(swap(key), swap(part)));
    else if (types.isSet(value)) value.forEach((part) => (copy as typeof value).add(swap(part)));
    else {
      for (const key of types.isNativeError(value)
        ? ['name', 'message', 'stack', 'cause']
        : Object.keys(value)) {
        Object.defineProperty(copy, key, {
          value: swap(Reflect.get(value, key)),
          enumerable: true,
        });
      }
    }
  }
  return swap(root);
}

/** Calls `clone`, and after a DataCloneError once more, if `args` hold a view. */
export function cloningViews<T>(args: unknown[], clone: (args: unknown[]) => T): T {
  try {
    return clone(args);
  } catch (error) {
    const ways = (error as Error | null)?.name === 'DataCloneError' ? waysToViews(args) : undefined;
    if (!ways?.size) throw error;
    return clone(withoutViews(args, ways) as unknown[]);
  }
}

const wrappers = sharedInThread('wrappers', (outer) => ({ all: new outer.WeakSet<object>() }));

/** Puts a proxy in place of a function, unless some copy of the package has done so. */
export function wrapOnce(owner: object, key: string, traps: ProxyHandler<() => unknown>): void {
  const original: unknown = Reflect.get(owner, key);
  if (typeof original !== 'function' || wrappers().all.has(original)) return;
  const wrapper = new Proxy(original as () => unknown, traps);
  wrappers().all.add(wrapper);
  Reflect.set(owner, key, wrapper);
}

export function letItCloneViews(owner: object, method: string): void {
  wrapOnce(owner, method, {
    apply: (original, self, args) =>
      cloningViews(args, (each): unknown => Reflect.apply(original, self, each)),
  });
}
