// One object of ENV's members and, under every other name, the variables.
import { readableName, toChange } from '../base/arguments';
import { wrongValue } from '../base/errors';
import { readForProgram } from '../core/cache';
import { propertyAccess } from '../core/properties';
import { snapshot, variableNames } from '../core/snapshot';
import { assign, removeNamed } from '../core/write';
import type { Env, Members } from './types';

type Key = string | symbol;

const LOWER_CASE = 'a'.charCodeAt(0);

function refusal(name: string, instead: string): TypeError {
  return wrongValue(`ENV.${name} is a member of ENV; for a variable of that name, use ${instead}`);
}

export function withVariables(members: Members): Env {
  // Without a prototype, `constructor` and `__proto__` are names like any other. V8 also makes
  // such an object a hash table, which is the quickest to say that a name is not in it.
  const table = Object.create(null) as Record<Key, unknown>;
  Object.defineProperties(table, Object.getOwnPropertyDescriptors(members));
  const isMember = (key: Key): boolean => key in table;

  /** The members that a test has put a spy in place of. */
  const replaced = new Set<Key>();

  function replaceMember(key: Key, descriptor: PropertyDescriptor): boolean {
    const original = Object.getOwnPropertyDescriptor(members, key);
    const part = original?.get ? 'get' : 'value';
    const spy: unknown = Reflect.get(descriptor, part);
    if (!original || typeof spy !== 'function') return false;
    Object.defineProperty(table, key, { [part]: spy });
    replaced.add(key);
    return true;
  }

  return propertyAccess({
    get(_, key) {
      if (typeof key !== 'string') return table[key];
      // No member starts with a capital, so most variables are spared a look in the table.
      return key.charCodeAt(0) < LOWER_CASE
        ? readForProgram(key)
        : (table[key] ?? readForProgram(key));
    },
    prototype: null,
    hasOther: isMember,
    // Spying on a getter needs its descriptor.
    describeOther: (key) =>
      key === 'size'
        ? { ...Object.getOwnPropertyDescriptor(table, key), enumerable: false }
        : undefined,
    defineOther: replaceMember,
    variable: (name) => (isMember(name) ? undefined : readForProgram(name)),
    names: () => variableNames().filter((name) => !isMember(name)),
    contents: () => snapshot().toObject(),
    assign(name, value) {
      if (!isMember(name)) assign(name, value, toChange);
      else if (!replaceMember(name, { value })) throw refusal(name, 'ENV.set');
    },
    remove(name) {
      if (!isMember(name)) removeNamed(name, readableName);
      else if (!replaced.has(name)) throw refusal(name, 'ENV.delete');
      else replaceMember(name, { ...Object.getOwnPropertyDescriptor(members, name) });
    },
  }) as Env;
}
