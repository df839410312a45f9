// A proxy that shows variables as properties, for ENV and for anything else that needs one.
import { typeError, wrongType } from '../base/errors';
import { makeRoomFor } from './cache';

/** What the proxy leaves to whoever makes it. */
interface Behaviour {
  readonly get: (target: object, key: string | symbol, receiver: unknown) => unknown;
  readonly prototype: object | null;
  /** Whether this is `in` the object without being a variable. */
  readonly hasOther: (key: string | symbol) => boolean;
  /** The own property, if any, under a key that is no variable. */
  readonly describeOther?: (key: string | symbol) => PropertyDescriptor | undefined;
  /** May take a definition that is not of a variable, and says whether it did. */
  readonly defineOther?: (key: string | symbol, descriptor: PropertyDescriptor) => boolean;
  readonly variable: (name: string) => string | undefined;
  readonly names: () => string[];
  /** What util.inspect shows. */
  readonly contents: () => object;
  readonly assign: (name: string, value: unknown) => void;
  readonly remove: (name: string) => void;
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const ATTRIBUTES = { writable: true, enumerable: true, configurable: true } as const;

export function propertyAccess(behaviour: Behaviour): object {
  const { get, prototype, hasOther, names, contents, assign, remove } = behaviour;
  const variable = (key: string | symbol): string | undefined =>
    typeof key === 'string' ? behaviour.variable(key) : undefined;

  function store(key: string | symbol, value: unknown): true {
    if (typeof key !== 'string') throw wrongType('A variable name', 'a string', key);
    assign(key, value);
    return true;
  }

  // util.inspect looks past a proxy, at its target.
  const target = Object.create({ [INSPECT]: contents }) as object;

  const proxy: object = new Proxy(target, {
    get,
    has: (_, key) => hasOther(key) || variable(key) !== undefined,
    ownKeys() {
      const all = names();
      makeRoomFor(all.length);
      return all;
    },
    getOwnPropertyDescriptor(_, key) {
      const value = variable(key);
      return value === undefined ? behaviour.describeOther?.(key) : { value, ...ATTRIBUTES };
    },
    // What inherits from us, as in spawn's `env: Object.create(process.env)`, keeps its own writes.
    set: (_, key, value: unknown, receiver: object) =>
      receiver === proxy
        ? store(key, value)
        : Reflect.defineProperty(receiver, key, { value, ...ATTRIBUTES }),
    defineProperty(_, key, descriptor) {
      if (behaviour.defineOther?.(key, descriptor)) return true;
      const { writable, enumerable, configurable } = descriptor;
      if ('value' in descriptor && ![writable, enumerable, configurable].includes(false)) {
        return store(key, descriptor.value);
      }
      throw typeError(
        'ERR_INVALID_OBJECT_DEFINE_PROPERTY',
        'An environment variable can only be a writable, enumerable and configurable value; assign it',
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
