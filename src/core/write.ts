// Every write passes through here, so that none can miss a change of TZ.
import type { Change } from '../base/arguments';
import { binding } from '../addon/binding';
import { type Bytes, decode } from '../base/bytes';
import { nativeError, quote } from '../base/errors';
import { checked, identity, readBytes } from './read';
import { Snapshot } from './snapshot';
import { followTimeZone, TZ } from './timezone';

const MOST_NAMES_SHOWN = 5;

/** Changes by the `identity` of their names, so that each variable has one. */
export type Batch = ReadonlyMap<Bytes, Change>;

export function toBatch(changes: readonly Change[]): Batch {
  return new Map(changes.map((change) => [identity(change.name), change]));
}

function finish(result: number, { name, value }: Change, syscall?: string): boolean {
  if (checked(result, syscall ?? (value === undefined ? 'unsetenv' : 'setenv'), name) !== 0) {
    return false;
  }
  if (name.length === TZ.length && identity(name) === TZ) followTimeZone();
  return true;
}

export function write(change: Change, syscall?: string): void {
  finish(binding.write(change.name, change.value), change, syscall);
}

/** Writes only if the variable is as expected, in one step. */
export function writeIf(change: Change, expected: Bytes | undefined): boolean {
  return finish(binding.writeIf(change.name, change.value, expected), change);
}

/** Reads, edits and writes a variable, losing no other thread's write. Returns the old value. */
export function modify(
  name: Bytes,
  edit: (old: string | undefined) => Bytes | undefined,
): string | undefined {
  for (;;) {
    const oldBytes = readBytes(name);
    const old = oldBytes && decode(oldBytes);
    if (writeIf({ name, value: edit(old) }, oldBytes)) return old;
  }
}

/** Returns the value that went. */
export function remove(name: Bytes | undefined): string | undefined {
  return name && modify(name, () => undefined);
}

function describe(batch: Batch): string {
  const names = Array.from(batch.values(), ({ name }) => quote(decode(name)));
  const rest = names.splice(MOST_NAMES_SHOWN).length;
  return names.join(', ') + (rest > 0 ? ` and ${String(rest)} more` : '') || 'for all variables';
}

/** All or nothing, in one hold of the lock. Returns what was there just before. */
export function apply(batch: Batch, others: 'keep' | 'remove' = 'keep'): Snapshot {
  let items = '';
  for (const { name, value } of batch.values()) {
    items += value === undefined ? `${name}\0` : `${name}=${value}\0`;
  }
  const block = binding.apply(items as Bytes, others === 'remove');
  if (typeof block === 'number') {
    throw nativeError(block, batch.size > 0 ? 'setenv' : 'clearenv', describe(batch));
  }
  const before = new Snapshot(block);
  // The pattern only spares us parsing a block that cannot hold TZ.
  const removedZone = others === 'remove' && /tz=/i.test(block) && before.byIdentity.has(TZ);
  if (batch.has(TZ) || removedZone) followTimeZone();
  return before;
}
