// The ordinary writes. Each function calls the addon, throws if that failed, and then announces the
// written names through hook.ts. Scopes, checkpoints and `ENV.erase` call the addon themselves.
import { writer } from '../addon/writer';
import type { Change } from '../base/arguments';
import { type Bytes, decode } from '../base/bytes';
import type { Batch } from './batch';
import { checked } from './checked';
import { announce } from './hook';
import { readBytes } from './read';

/**
 * Handles the addon's result for one change: throws on failure, and announces the name if it was
 * written. Returns whether it was written.
 */
export function finish(result: number, { name, value }: Change, syscall?: string): boolean {
  const usualSyscall = value === undefined ? 'unsetenv' : 'setenv';
  const wrote = checked(result, syscall ?? usualSyscall, name) === 0;
  if (wrote) announce([name]);
  return wrote;
}

export function write(change: Change, syscall?: string): void {
  finish(writer().write(change.name, change.value), change, syscall);
}

/**
 * Sets a variable from arguments that have not been validated. The addon validates short ASCII
 * strings itself; anything else goes through `check`, which throws or returns the change to make.
 */
export function assign<Name, Value>(
  name: Name,
  value: Value,
  check: (name: Name, value: Value) => Change,
): void {
  if (writer().writeAscii(name, value)) write(check(name, value));
  else announce([name as Bytes]);
}

/** Writes only if the current value is `expected`, atomically. Returns whether it wrote. */
export function writeIf(change: Change, expected: Bytes | undefined): boolean {
  return finish(writer().writeIf(change.name, change.value, expected), change);
}

/**
 * Replaces a variable's value with `edit(old)`. If another thread writes the variable in between,
 * `edit` runs again on the new value, so that the other write is not lost.
 */
export function modify(name: Bytes, edit: (old: string | undefined) => Bytes | undefined): void {
  for (;;) {
    const old = readBytes(name);
    if (writeIf({ name, value: edit(old && decode(old)) }, old)) return;
  }
}

/** Removes a variable and returns its previous value. */
export function remove(name: Bytes | undefined): string | undefined {
  if (name === undefined) return undefined;
  const old = checked<Bytes | undefined>(writer().remove(name), 'unsetenv', name);
  announce([name]);
  return old && decode(old);
}

/**
 * Like `remove`, for a name that has not been validated. The addon validates a short ASCII name
 * itself; any other goes through `check`.
 */
export function removeNamed(
  name: string,
  check: (name: string) => Bytes | undefined,
): string | undefined {
  const old = writer().removeAscii(name);
  if (old === true) return remove(check(name));
  announce([name as Bytes]);
  return old && decode(old);
}

/**
 * Applies all changes of a bulk write atomically, or none if it fails. With `replace`, every
 * variable that is not in the batch is removed.
 */
export function apply(batch: Batch, cause: 'write' | 'replace' = 'write'): void {
  const syscall = batch.names.length > 0 ? 'setenv' : 'clearenv';
  batch.checked(writer().apply(batch.chunks, cause === 'replace'), syscall);
  announce(batch.names, cause);
}

/** Like `apply`, but returns each variable's previous value. The caller must call `announce`. */
export function exchange(batch: Batch): (Bytes | undefined)[] {
  return batch.checked(writer().exchange(batch.chunks), 'setenv');
}
