// Variables as properties: what ENV and the registered view have in common.
import { read } from './cache';
import { typeError, wrongType } from '../base/errors';
import { snapshot, variableNames } from './snapshot';

interface Habits {
  readonly get: (target: object, key: string | symbol, receiver: unknown) => unknown;
  readonly prototype: object | null;
  /** Whether this is `in` the object without being a variable. */
  readonly hasOther: (key: string | symbol) => boolean;
  /** Whether a variable of this name is out of reach as a property. */
  readonly hides: (name: string) => boolean;
  readonly assign: (name: string, value: unknown) => void;
  readonly remove: (name: string) => void;
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const ATTRIBUTES = { writable: true, enumerable: true, configurable: true } as const;

export function propertyAccess({
  get,
  prototype,
  hasOther,
  hides,
  assign,
  remove,
}: Habits): object {
  const variable = (key: string | symbol): string | undefined =>
    typeof key === 'string' && !hides(key) ? read(key) : undefined;

  function store(key: string | symbol, value: unknown): true {
    if (typeof key !== 'string') throw wrongType('A variable name', 'a string', key);
    assign(key, value);
    return true;
  }

  // util.inspect looks past a proxy, at its target.
  const target = Object.create({ [INSPECT]: () => snapshot().toObject() }) as object;

  const proxy: object = new Proxy(target, {
    get,
    has: (_, key) => hasOther(key) || variable(key) !== undefined,
    ownKeys: () => variableNames().filter((name) => !hides(name)),
    getOwnPropertyDescriptor(_, key) {
      const value = variable(key);
      return value === undefined ? undefined : { value, ...ATTRIBUTES };
    },
    // What inherits from us, as in spawn's `env: Object.create(process.env)`, keeps its own writes.
    set: (_, key, value: unknown, receiver: object) =>
      receiver === proxy
        ? store(key, value)
        : Reflect.defineProperty(receiver, key, { value, ...ATTRIBUTES }),
    defineProperty(_, key, descriptor) {
      const { writable, enumerable, configurable } = descriptor;
      if ('value' in descriptor && ![writable, enumerable, configurable].includes(false)) {
        return store(key, descriptor.value);
      }
      throw typeError(
        'ERR_INVALID_OBJECT_DEFINE_PROPERTY',
        'An environment variable can only be a writable, enumerable and configurable value',
      );
    },
    deleteProperty(_, key) {
      if (typeof key === 'string') remove(key);
      return true;
    },
    getPrototypeOf: () => prototype,
    setPrototypeOf: () => false,
    preventExtensions() {
      throw new TypeError('The environment cannot be frozen or sealed; ENV.toObject() is a copy');
    },
  });
  return proxy;
}
