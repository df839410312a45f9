// The proxy of a view that wraps a copy. Every operation is the copy's own; the traps only let the
// view catch up before a read, and pass a write on.
import type { Copy } from '../copies/contents';
import { traced } from '../core/tracing';
import { isNodeEnv } from '../runtime/env-prototype';
import type { Synchronizer } from './synchronizer';
import { REPLACED_ENV } from './view';

type Key = string | symbol;

export function wrappingProxy(copy: Copy, synchronizer: Synchronizer): NodeJS.ProcessEnv {
  const read = traced((name: string) => synchronizer.read(name));
  const refresh = traced((name: string) => synchronizer.refresh(name));
  const has = traced((name: string) => synchronizer.has(name));
  const write = (key: Key, change: (key: Key) => boolean, next?: PropertyDescriptor): boolean =>
    typeof key === 'string' ? synchronizer.write(key, change, next) : change(key);

  const traps: ProxyHandler<object> = {
    get(_, key): unknown {
      if (typeof key === 'string') return read(key);
      return key === REPLACED_ENV ? copy : Reflect.get(copy, key);
    },
    has: (_, key) => (typeof key === 'string' ? has(key) : key in copy),
    getOwnPropertyDescriptor: (_, key) =>
      typeof key === 'string' ? refresh(key) : Reflect.getOwnPropertyDescriptor(copy, key),
    ownKeys: () => synchronizer.listKeys(),
    preventExtensions() {
      synchronizer.refreshAll();
      return Reflect.preventExtensions(copy);
    },
    // What inherits from the view, as in `Object.create(process.env)`, keeps its own writes.
    set: (_, key, value: unknown, receiver) =>
      receiver === env
        ? write(key, (name) => Reflect.set(copy, name, value), { value })
        : Reflect.set({}, key, value, receiver),
    defineProperty(_, key, next) {
      // The attributes that `next` leaves out depend on whether the copy has the property.
      if (typeof key === 'string') synchronizer.refresh(key);
      return write(key, (name) => Reflect.defineProperty(copy, name, next), next);
    },
    deleteProperty: (_, key) => write(key, (name) => Reflect.deleteProperty(copy, name)),
    getPrototypeOf: () => Reflect.getPrototypeOf(copy),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(copy, prototype),
  };

  // V8 checks each trap's result against the target, so only the copy itself lets the view be frozen.
  // Node's object cannot be frozen and is slow to check, so it gets a blank target instead.
  // util.inspect looks past one proxy, and must find either a second or a way to ask this one.
  const inspectable = { [Symbol.for('nodejs.util.inspect.custom')]: () => ({ ...env }) };
  const env: object = isNodeEnv(copy)
    ? new Proxy(Object.create(inspectable) as object, traps)
    : new Proxy(new Proxy(copy, traps), {});
  return env as NodeJS.ProcessEnv;
}
