// The writes behind ENV's members that take or choose many names.
import {
  type Change,
  forEachChange,
  limitedIntake,
  toChange,
  writableName,
} from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { Batch } from '../core/batch';
import { announce } from '../core/hook';
import { identity } from '../core/identity';
import { readMany } from '../core/read';
import { type Variable, variableNames } from '../core/snapshot';
import { apply, exchange, remove } from '../core/write';
import type { OnConflict, Value } from './types';

/** A name that an earlier source has set counts as one that exists. */
function resolveConflicts(sources: unknown[], onConflict: OnConflict): Batch {
  const incoming: (Change & { text: string; given: unknown })[] = [];
  forEachChange(sources, ({ name, value }, text, given) => {
    incoming.push({ name, value, text, given });
  });
  const existing = readMany(incoming.map(({ name }) => name));
  const earlier = new Map<Bytes, Bytes | undefined>();
  const batch = new Batch();
  const admit = limitedIntake();
  incoming.forEach((item, index) => {
    const id = identity(item.name);
    const old = earlier.has(id) ? earlier.get(id) : existing[index];
    const change =
      old === undefined
        ? item
        : toChange(item.text, onConflict(item.text, decode(old), item.given as Value));
    earlier.set(id, change.value);
    batch.add(admit(change));
  });
  return batch;
}

export function update(sources: unknown[]): void {
  const last = sources.at(-1);
  if (typeof last === 'function') apply(resolveConflicts(sources.slice(0, -1), last as OnConflict));
  else apply(Batch.of(sources));
}

export function replace(source: unknown): void {
  apply(Batch.of([source]), 'replace');
}

/** Returns how many went: a callback or another thread may have removed some already. */
export function removeAll(variables: Variable[]): number {
  const batch = new Batch(variables.map(([name]) => toChange(name, undefined)));
  const previous = exchange(batch);
  announce(batch.names);
  return previous.filter((value) => value !== undefined).length;
}

export function shift(): [string, string] | undefined {
  for (;;) {
    const [name] = variableNames();
    if (name === undefined) return undefined;
    const value = remove(writableName(name, 'unsetenv'));
    if (value !== undefined) return [name, value];
  }
}
