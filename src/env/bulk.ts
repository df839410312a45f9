// Implements the methods of `ENV` that write many variables at once or choose which to remove:
// `update`, `replace`, `keepIf`, `deleteIf` and `shift`.
import { type Change, forEachChange, bulkLimiter, toChange, writableName } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import { Batch } from '../core/batch';
import { announce } from '../core/hook';
import { identity } from '../core/identity';
import { readMany } from '../core/read';
import { type Variable, variableNames } from '../core/snapshot';
import { apply, exchange, remove } from '../core/write';
import type { OnConflict, Value } from './types';

/**
 * Builds the list of changes for `ENV.update`, letting `onConflict` choose the value of each
 * variable that already exists. A variable that an earlier source sets counts as existing.
 */
function resolveConflicts(sources: unknown[], onConflict: OnConflict): Batch {
  const incoming: (Change & { nameText: string; rawValue: unknown })[] = [];
  forEachChange(sources, ({ name, value }, nameText, rawValue) => {
    incoming.push({ name, value, nameText, rawValue });
  });
  const existing = readMany(incoming.map(({ name }) => name));
  const earlier = new Map<Bytes, Bytes | undefined>();
  const batch = new Batch();
  const admit = bulkLimiter();
  incoming.forEach((item, index) => {
    const id = identity(item.name);
    const old = earlier.has(id) ? earlier.get(id) : existing[index];
    const change =
      old === undefined
        ? item
        : toChange(item.nameText, onConflict(item.nameText, decode(old), item.rawValue as Value));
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

/**
 * Removes the variables, and returns how many of them were still set. The caller's predicate or
 * another thread may have removed some since they were listed.
 */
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
