// Every write passes through here, so that neither Date nor a stand-in for process.env misses one.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import type { Batch } from './batch';
import { currentListener, type WriteKind } from './listeners';
import { checked, identity, readBytes } from './read';
import { datesNeedTelling, tellDates, TZ } from './timezone';
import { watchForWorkers } from './workers';

// Here, as every entry point loads this file.
watchForWorkers();

const isZone = (name: Bytes): boolean => name.length === TZ.length && identity(name) === TZ;

/** What follows a write. `exchange` and `putBack` leave this to their callers. */
export function announce(name: Bytes, kind: WriteKind = 'plain'): void {
  if (datesNeedTelling && isZone(name)) tellDates();
  currentListener()?.wrote(name, kind);
}

function finish(result: number, { name, value }: Change, syscall?: string): boolean {
  if (checked(result, syscall ?? (value === undefined ? 'unsetenv' : 'setenv'), name) !== 0) {
    return false;
  }
  announce(name);
  return true;
}

export function write(change: Change, syscall?: string): void {
  finish(binding.write(change.name, change.value), change, syscall);
}

const { writePlain } = binding;

/** Sets a variable whose name and value are yet to be checked, by `check` if they are unusual. */
export function assign(
  name: unknown,
  value: unknown,
  check: (name: unknown, value: unknown) => Change,
): void {
  if (writePlain(name, value)) write(check(name, value));
  else announce(name as Bytes);
}

/** Writes only if the variable is as expected, in one step. */
export function writeIf(change: Change, expected: Bytes | undefined): boolean {
  return finish(binding.writeIf(change.name, change.value, expected), change);
}

/** Reads, edits and writes a variable, losing no other thread's write. */
export function modify(name: Bytes, edit: (old: string | undefined) => Bytes | undefined): void {
  for (;;) {
    const old = readBytes(name);
    if (writeIf({ name, value: edit(old && decode(old)) }, old)) return;
  }
}

/** Returns the value that went. */
export function remove(name: Bytes | undefined, kind?: WriteKind): string | undefined {
  if (name === undefined) return undefined;
  const old = checked<Bytes | undefined>(binding.remove(name), 'unsetenv', name);
  announce(name, kind);
  return old && decode(old);
}

/** All or nothing, in one hold of the lock. */
export function apply(batch: Batch, others: 'keep' | 'remove' = 'keep'): void {
  const dropsZone = datesNeedTelling && others === 'remove' && readBytes(TZ) !== undefined;
  const syscall = batch.names.length > 0 ? 'setenv' : 'clearenv';
  batch.checked(binding.apply(batch.chunks, others === 'remove'), syscall);
  if (dropsZone) tellDates();
  for (const name of batch.names) announce(name);
  if (others === 'remove') currentListener()?.wroteAll();
}

/** Like `apply`, and returns what each of the batch's names held before. */
export function exchange(batch: Batch): (Bytes | undefined)[] {
  return batch.checked(binding.exchange(batch.chunks), 'setenv');
}

/** Undoes an `exchange`. */
export function putBack(batch: Batch): void {
  batch.checked(binding.apply(batch.chunks, false), 'setenv');
}
