// The view (see view.ts) for a process.env that already is the real environment, as on Node's main
// thread. A write to Node's own object can crash a native thread that is reading the environment.
// So this view reads and writes through libc-env's core, and never uses the object that it
// replaced.
import { PROTECTED_FROM_JEST } from '../base/jest-cleanup';
import { mendSurrogates } from '../base/surrogates';
import { realAssignment } from '../copies/contents';
import { newlyErased } from '../core/erasures';
import { propertyAccess } from '../core/properties';
import { snapshot, variableNames } from '../core/snapshot';
import { tracedInView } from '../core/tracing';
import { REPLACED_ENV } from '../proxies/stand-ins';
import { readReal, refuseSymbol, writeReal } from './real-variables';
import type { View } from './view';

const readAndTrace = tracedInView(readReal);

export function directView(replaced: object): View {
  const prototype = Object.getPrototypeOf(replaced) as object;
  /** The variables that the view shows while it is detached. `undefined` while it is attached. */
  let detached:
    { variables: Map<string, string>; pickErased: ReturnType<typeof newlyErased> } | undefined;

  /**
   * The detached view's variables, without any that have been erased since. The program may assign
   * this view back to process.env, and that must not bring an erased secret back.
   */
  function detachedVariables(): Map<string, string> | undefined {
    if (!detached) return undefined;
    const { variables, pickErased } = detached;
    for (const name of pickErased(() => variables.keys())) variables.delete(name);
    return variables;
  }

  const variable = (name: string): string | undefined =>
    detached ? detachedVariables()?.get(mendSurrogates(name)) : readAndTrace(name);
  const inherited = (key: string | symbol, receiver: unknown): unknown =>
    key in prototype ? Reflect.get(prototype, key, receiver) : undefined;

  const env = propertyAccess({
    get(_, key, receiver) {
      if (typeof key === 'string') return variable(key) ?? inherited(key, receiver);
      if (key === PROTECTED_FROM_JEST) return [];
      return key === REPLACED_ENV ? replaced : inherited(key, receiver);
    },
    prototype,
    hasOther: (key) => key in prototype,
    variable,
    names() {
      const variables = detachedVariables();
      return variables ? [...variables.keys()] : variableNames();
    },
    contents: () => Object.fromEntries(detachedVariables() ?? snapshot().variables),
    assign(name, value) {
      refuseSymbol(name, value);
      const text = String(value);
      const variables = detachedVariables();
      if (variables) {
        // This throws for an invalid name or value now, so that `attach` cannot fail halfway later.
        realAssignment(name, text);
        variables.set(mendSurrogates(name), mendSurrogates(text));
      } else {
        writeReal(name, text);
      }
    },
    remove(name) {
      const variables = detachedVariables();
      if (variables) variables.delete(mendSurrogates(name));
      else writeReal(name, undefined);
    },
  }) as NodeJS.ProcessEnv;

  return {
    kind: 'direct',
    env,
    detach() {
      detached ??= { pickErased: newlyErased(), variables: new Map(snapshot().variables) };
      return [];
    },
    attach() {
      const wanted = detachedVariables();
      detached = undefined;
      for (const name of wanted ? new Set([...variableNames(), ...wanted.keys()]) : []) {
        if (readReal(name) !== wanted?.get(name)) writeReal(name, wanted?.get(name));
      }
    },
  };
}
