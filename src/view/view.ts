// An object with process.env's habits, over some variables.
import { quote, wrongType } from '../base/errors';
import { propertyAccess } from '../core/properties';
import type { Variables } from './variables';

/** Under this key, a view of any version gives the `process.env` that it replaced. */
const REPLACED_ENV = Symbol.for('libc-env.replacedEnv');

export function isView(env: object): boolean {
  return Reflect.get(env, REPLACED_ENV) !== undefined;
}

export function createView(
  variables: Variables,
  replaced: object,
  prototype: object = Object.prototype,
): NodeJS.ProcessEnv {
  const other = (key: string | symbol, receiver: unknown): unknown =>
    key in prototype ? Reflect.get(prototype, key, receiver) : undefined;
  return propertyAccess({
    get(_, key, receiver) {
      if (typeof key === 'string') return variables.get(key) ?? other(key, receiver);
      return key === REPLACED_ENV ? replaced : other(key, receiver);
    },
    prototype,
    hasOther: (key) => key in prototype,
    variable: (name) => variables.get(name),
    names: () => variables.names(),
    contents: () =>
      Object.fromEntries(variables.names().map((name) => [name, variables.get(name)])),
    assign(name, value) {
      if (typeof value === 'symbol')
        throw wrongType(`The value of ${quote(name)}`, 'a string', value);
      variables.set(name, String(value));
    },
    remove(name) {
      variables.set(name, undefined);
    },
  }) as NodeJS.ProcessEnv;
}
