// One object of ENV's members and, under every other name, the variables.
import { readableName, toChange } from '../base/arguments';
import { wrongValue } from '../base/errors';
import { read } from '../core/cache';
import { propertyAccess } from '../core/properties';
import { remove, write } from '../core/write';
import type { Env, Members } from './types';

export function withVariables(members: Members): Env {
  // Without a prototype, `constructor` and `__proto__` are names like any other. V8 also makes
  // such an object a hash table, which is the quickest to say that a name is not in it.
  const table = Object.create(null) as Record<string | symbol, unknown>;
  Object.defineProperties(table, Object.getOwnPropertyDescriptors(members));
  const isMember = (key: string | symbol): boolean => key in table;

  function refuseMember(name: string, instead: string): void {
    if (isMember(name)) {
      throw wrongValue(
        `ENV.${name} is a member of ENV; for a variable of that name, use ${instead}`,
      );
    }
  }

  return propertyAccess({
    get: (_, key) => table[key] ?? (typeof key === 'string' ? read(key) : undefined),
    prototype: null,
    hasOther: isMember,
    hides: isMember,
    assign(name, value) {
      refuseMember(name, 'ENV.set');
      write(toChange(name, value));
    },
    remove(name) {
      refuseMember(name, 'ENV.delete');
      remove(readableName(name));
    },
  }) as Env;
}
