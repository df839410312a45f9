// Lets a view be cloned, as process.env can be. V8 refuses to clone any proxy, so a call that fails
// for that reason is made again with plain copies of the views in its arguments.
import { nodeUtil } from '../base/builtins';
import { viewOf } from './view';
import { wrapOnce } from './wrap-once';

const CLONED_OF_ERRORS = ['name', 'message', 'stack', 'cause'];

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const isView = (value: object): boolean => viewOf(value)?.env === value;

/** The values inside an object that cloning visits. */
function partsOf(value: object): unknown[] {
  const { types } = nodeUtil();
  if (types.isProxy(value) || types.isArrayBufferView(value)) return [];
  if (types.isMap(value) || types.isSet(value)) return [...value.entries()].flat();
  return types.isNativeError(value) ? [value.cause] : Object.values(value);
}

/** For each object that cloning reaches from `root`, the objects that it is a part of. */
function containersOfEach(root: object): Map<object, object[]> {
  const containers = new Map<object, object[]>([[root, []]]);
  // This also visits the keys that are added on the way.
  for (const container of containers.keys()) {
    for (const part of partsOf(container).filter(isObject)) {
      if (!containers.has(part)) containers.set(part, []);
      containers.get(part)?.push(container);
    }
  }
  return containers;
}

/** The views in `root`, and every object on a way to one. */
function waysToViews(root: object): Set<object> {
  const containers = containersOfEach(root);
  const ways = new Set([...containers.keys()].filter(isView));
  for (const part of ways) {
    for (const container of containers.get(part) ?? []) ways.add(container);
  }
  return ways;
}

function emptyLike(value: object): object {
  const { types } = nodeUtil();
  if (Array.isArray(value)) return new Array<unknown>(value.length);
  if (types.isMap(value)) return new Map();
  if (types.isSet(value)) return new Set();
  return types.isNativeError(value) ? new Error() : {};
}

function copyParts(from: object, to: object, replace: (part: unknown) => unknown): void {
  const { types } = nodeUtil();
  if (types.isMap(from)) {
    for (const [key, part] of from) (to as Map<unknown, unknown>).set(replace(key), replace(part));
  } else if (types.isSet(from)) {
    for (const part of from) (to as Set<unknown>).add(replace(part));
  } else {
    const keys = types.isNativeError(from) ? CLONED_OF_ERRORS : Object.keys(from);
    for (const key of keys) {
      Object.defineProperty(to, key, { value: replace(Reflect.get(from, key)), enumerable: true });
    }
  }
}

/** All else is left as it is, so what can be transferred, or cannot be cloned, stays so. */
function withoutViews(root: object, ways: Set<object>): unknown {
  const copies = new Map(Array.from(ways, (value) => [value, emptyLike(value)]));
  const replace = (value: unknown): unknown => copies.get(value as object) ?? value;
  for (const [value, copy] of copies) copyParts(value, copy, replace);
  return replace(root);
}

/** Calls `clone`, and after a DataCloneError once more, if `args` hold a view. */
export function cloningViews<T>(args: unknown[], clone: (args: unknown[]) => T): T {
  try {
    return clone(args);
  } catch (error) {
    if ((error as Error | null)?.name !== 'DataCloneError') throw error;
    const ways = waysToViews(args);
    if (ways.size === 0) throw error;
    return clone(withoutViews(args, ways) as unknown[]);
  }
}

export function letItCloneViews(owner: object, method: string): void {
  wrapOnce(owner, method, {
    apply: (original, self, args) =>
      cloningViews(args, (each): unknown => Reflect.apply(original, self, each)),
  });
}
