// ENV's members; types.ts documents each.
import {
  type Change,
  pairsOf,
  readableName,
  requireFunction,
  requirePair,
  soughtValue,
  toChange,
} from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { KeyError, quote } from '../base/errors';
import { clearenv, getenv } from '../libc';
import { lookups } from './fetch';
import { addPath, getPaths } from './paths';
import { erase, secure } from './privileged';
import { identity, readBytes } from '../core/read';
import { override, runWith } from './scopes';
import { snapshot, type Variable } from '../core/snapshot';
import { withVariables } from './proxy';
import type { Env, Members, OnConflict, Predicate } from './types';
import { apply, remove, toBatch, write, writeIf } from '../core/write';

function entries(): [string, string][] {
  return snapshot().variables.map(([name, value]) => [name, value]);
}

function rassoc(value: unknown): [string, string] | undefined {
  const text = decode(soughtValue(value));
  const found = snapshot().variables.find((variable) => variable[1] === text);
  return found && [...found];
}

function valuesAt(...names: string[]): (string | undefined)[] {
  const now = snapshot();
  return names.map((name) => now.find(name)?.[1]);
}

function fetchValues(...names: string[]): string[] {
  const now = snapshot();
  return names.map((name) => {
    const found = now.find(name);
    if (!found) throw new KeyError(name);
    return found[1];
  });
}

function each(fn: unknown, call: (variable: Variable) => unknown): Env {
  requireFunction(fn);
  for (const variable of snapshot().variables) call(variable);
  return ENV;
}

function matching(fn: Predicate, verdict: boolean): Variable[] {
  requireFunction(fn);
  return snapshot().variables.filter(([name, value]) => Boolean(fn(name, value)) === verdict);
}

function toObject(mapPair?: (name: string, value: string) => unknown): object {
  if (mapPair === undefined) return snapshot().toObject();
  requireFunction(mapPair);
  const pairs = snapshot().variables.map(([name, value]) => {
    const pair = mapPair(name, value);
    requirePair(pair, `The result for ${quote(name)}`);
    return pair as [PropertyKey, unknown];
  });
  return Object.fromEntries(pairs);
}

function removeAll(variables: Variable[]): number {
  const batch = toBatch(variables.map(([name]) => toChange(name, undefined)));
  // A callback or another thread may have removed some already.
  const before = apply(batch).byIdentity;
  return [...batch.keys()].filter((id) => before.has(id)).length;
}

function shift(): [string, string] | undefined {
  for (;;) {
    const [first] = snapshot().variables;
    if (!first) return undefined;
    const { name, value } = toChange(...first);
    if (writeIf({ name, value: undefined }, value)) return [...first];
  }
}

function update(...sources: unknown[]): Env {
  const onConflict = typeof sources.at(-1) === 'function' && (sources.pop() as OnConflict);
  const pairs = sources.flatMap(pairsOf);
  const existing = onConflict && snapshot().byIdentity;
  const batch = new Map<Bytes, Change>();
  for (const [name, value] of pairs) {
    let change = toChange(name, value);
    const id = identity(change.name);
    if (existing) {
      const earlier = batch.get(id);
      const old = earlier ? earlier.value && decode(earlier.value) : existing.get(id)?.[1];
      if (old !== undefined) {
        change = toChange(name, onConflict(name as string, old, value as string));
      }
    }
    batch.set(id, change);
  }
  apply(batch);
  return ENV;
}

const members: Members = {
  ...lookups(getenv),
  fetchValues: fetchValues as Members['fetchValues'],
  valuesAt: valuesAt as Members['valuesAt'],
  getBytes(name) {
    const bytes = readBytes(readableName(name));
    // Not Buffer.from, whose pool would share the value with unrelated buffers.
    return bytes === undefined ? undefined : Buffer.alloc(bytes.length, bytes, 'latin1');
  },
  hasValue: (value) => rassoc(value) !== undefined,
  assoc(name) {
    const value = getenv(name);
    return value === undefined ? undefined : [name, value];
  },
  rassoc,
  key: (value) => rassoc(value)?.[0],

  keys: () => snapshot().variables.map(([name]) => name),
  values: () => snapshot().variables.map(([, value]) => value),
  entries,
  [Symbol.iterator]: () => entries().values(),
  get size() {
    return snapshot().variables.length;
  },
  isEmpty: () => members.size === 0,
  each: (fn) => each(fn, ([name, value]) => fn(name, value)),
  eachKey: (fn) => each(fn, ([name]) => fn(name)),
  eachValue: (fn) => each(fn, ([, value]) => fn(value)),

  select: (fn) => Object.fromEntries(matching(fn, true)),
  reject: (fn) => Object.fromEntries(matching(fn, false)),
  slice(...names) {
    const pairs = valuesAt(...names).map((value, index) => [names[index], value]);
    return Object.fromEntries(pairs.filter(([, value]) => value !== undefined)) as object;
  },
  except(...names) {
    const now = snapshot();
    const unwanted = new Set(names.map((name) => now.find(name)));
    return Object.fromEntries(now.variables.filter((variable) => !unwanted.has(variable)));
  },
  invert: () => Object.fromEntries(snapshot().variables.map(([name, value]) => [value, name])),
  toObject: toObject as Members['toObject'],
  toJSON: () => snapshot().toObject(),
  toString: () => 'ENV',

  set(name, value) {
    write(toChange(name, value));
    return value;
  },
  delete<T>(name: string, onMissing?: (name: string) => T) {
    if (onMissing !== undefined) requireFunction(onMissing, 'onMissing');
    return remove(readableName(name)) ?? (onMissing?.(name) as T);
  },
  shift,
  keepIf: (fn) => removeAll(matching(fn, false)),
  deleteIf: (fn) => removeAll(matching(fn, true)),
  update,
  replace(source) {
    apply(toBatch(pairsOf(source).map(([name, value]) => toChange(name, value))), 'remove');
    return ENV;
  },
  clear() {
    clearenv();
    return ENV;
  },

  with: runWith as Members['with'],
  override,
  getPaths,
  prependPath(name, dir) {
    addPath(name, dir, 'first');
    return ENV;
  },
  appendPath(name, dir) {
    addPath(name, dir, 'last');
    return ENV;
  },
  secure,
  erase,
};

/**
 * The process's real environment, which every thread and native library shares, as a hash.
 *
 * @example
 * ENV.set('VIPS_CONCURRENCY', '2');
 * ENV.fetch('HOME');
 * ENV.LANG ?? 'C';
 */
export const ENV: Env = withVariables(members);
