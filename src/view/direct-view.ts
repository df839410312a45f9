// The view for a process.env that is the real environment already, as on Node's main thread. That
// object's writes are not safe beside threads, so this view goes to the core and leaves it alone.
import { toAssignment } from '../base/arguments';
import { propertyAccess } from '../core/properties';
import { snapshot, variableNames } from '../core/snapshot';
import { readReal, refuseSymbol, REPLACED_ENV, type View, writeReal } from './view';

export function directView(replaced: object): View {
  const prototype = Object.getPrototypeOf(replaced) as object;
  /** What it shows while it is detached. */
  let own: Map<string, string> | undefined;

  const variable = (name: string): string | undefined => (own ? own.get(name) : readReal(name));
  const inherited = (key: string | symbol, receiver: unknown): unknown =>
    key in prototype ? Reflect.get(prototype, key, receiver) : undefined;

  const env = propertyAccess({
    get(_, key, receiver) {
      if (typeof key === 'string') return variable(key) ?? inherited(key, receiver);
      return key === REPLACED_ENV ? replaced : inherited(key, receiver);
    },
    prototype,
    hasOther: (key) => key in prototype,
    variable,
    names: () => (own ? [...own.keys()] : variableNames()),
    contents: () => Object.fromEntries(own ?? snapshot().variables),
    assign(name, value) {
      refuseSymbol(name, value);
      const text = String(value);
      if (own) {
        // Checked while detached too, so that attaching cannot fail halfway.
        toAssignment(name, text);
        own.set(name, text);
      } else {
        writeReal(name, text);
      }
    },
    remove(name) {
      if (own) own.delete(name);
      else writeReal(name, undefined);
    },
  }) as NodeJS.ProcessEnv;

  return {
    env,
    detach() {
      own = new Map(snapshot().variables);
      return [];
    },
    attach() {
      const wanted = own;
      own = undefined;
      for (const name of wanted ? new Set([...variableNames(), ...wanted.keys()]) : []) {
        if (readReal(name) !== wanted?.get(name)) writeReal(name, wanted?.get(name));
      }
    },
  };
}
