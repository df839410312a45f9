// Every write passes through here, on its way to the addon and then to the hook.
import { writer } from '../addon/writer';
import type { Change } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import type { Batch } from './batch';
import { checked } from './checked';
import { announce } from './hook';
import { readBytes } from './read';

/** Takes the addon's result for one change, and returns whether that was written. */
export function finish(result: number, { name, value }: Change, syscall?: string): boolean {
  const usualSyscall = value === undefined ? 'unsetenv' : 'setenv';
  const wrote = checked(result, syscall ?? usualSyscall, name) === 0;
  if (wrote) announce([name]);
  return wrote;
}

export function write(change: Change, syscall?: string): void {
  finish(writer().write(change.name, change.value), change, syscall);
}

/** Sets a variable whose name and value are yet to be checked, by `check` if they are unusual. */
export function assign<Name, Value>(
  name: Name,
  value: Value,
  check: (name: Name, value: Value) => Change,
): void {
  if (writer().writeAscii(name, value)) write(check(name, value));
  else announce([name as Bytes]);
}

/** Writes only if the variable is as expected, in one step. */
export function writeIf(change: Change, expected: Bytes | undefined): boolean {
  return finish(writer().writeIf(change.name, change.value, expected), change);
}

/** Reads, edits and writes a variable, losing no other thread's write. */
export function modify(name: Bytes, edit: (old: string | undefined) => Bytes | undefined): void {
  for (;;) {
    const old = readBytes(name);
    if (writeIf({ name, value: edit(old && decode(old)) }, old)) return;
  }
}

/** Returns the value that went. */
export function remove(name: Bytes | undefined): string | undefined {
  if (name === undefined) return undefined;
  const old = checked<Bytes | undefined>(writer().remove(name), 'unsetenv', name);
  announce([name]);
  return old && decode(old);
}

/** Removes a variable whose name is yet to be checked, by `check` if it is unusual. */
export function removeNamed(
  name: string,
  check: (name: string) => Bytes | undefined,
): string | undefined {
  const old = writer().removeAscii(name);
  if (old === true) return remove(check(name));
  announce([name as Bytes]);
  return old && decode(old);
}

/** All or nothing, in one acquisition of the lock. */
export function apply(batch: Batch, cause: 'write' | 'replace' = 'write'): void {
  const syscall = batch.names.length > 0 ? 'setenv' : 'clearenv';
  batch.checked(writer().apply(batch.chunks, cause === 'replace'), syscall);
  announce(batch.names, cause);
}

/** Like `apply`, and returns what each name held before. The caller must announce it. */
export function exchange(batch: Batch): (Bytes | undefined)[] {
  return batch.checked(writer().exchange(batch.chunks), 'setenv');
}
