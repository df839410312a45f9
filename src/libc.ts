// The exported functions that are named after libc's: `getenv`, `setenv` and so on.
import { binding } from './addon/binding';
import { writer } from './addon/writer';
import { readableName, toAssignment, writableName } from './base/arguments';
import { nodeUtil } from './base/builtins';
import { quote, systemError, wrongType } from './base/errors';
import { Batch } from './core/batch';
import { readForProgram } from './core/cache';
import { checked } from './core/checked';
import { readSecurely } from './core/read';
import { traceRead } from './core/tracing';
import { apply, finish, write } from './core/write';

/**
 * Returns the value that a native library's `getenv` would get right now, or `undefined` if the
 * variable is not set.
 *
 * @example getenv('HOME') // '/home/me'
 */
export function getenv(name: string): string | undefined {
  return readForProgram(name);
}

/**
 * Works like {@link getenv}, but always returns `undefined` when {@link isSecureExecution} is true,
 * as in a set-user-ID program.
 */
export function secureGetenv(name: string): string | undefined {
  traceRead(name);
  return readSecurely(name);
}

/**
 * Copies the variable's value and a terminating NUL into `buffer`. Returns the length of the value
 * in bytes, without the NUL.
 *
 * @throws `ENOENT` if the variable is not set.
 * @throws `ERANGE` if the buffer is too small. The buffer is left unchanged, and the error's `size`
 * is the number of bytes needed, including the NUL.
 */
export function getenvR(name: string, buffer: Uint8Array): number {
  const bytes = readableName(name);
  if (!nodeUtil().types.isUint8Array(buffer)) throw wrongType('The buffer', 'a Uint8Array', buffer);
  traceRead(name);
  const length =
    bytes && checked<number | undefined>(binding.getInto(bytes, buffer), 'getenv_r', bytes);
  if (length === undefined) throw systemError('ENOENT', 'getenv_r', quote(name), 'it is not set');
  if (length < buffer.length) return length;
  const size = length + 1;
  const cause = `the buffer needs ${String(size)} bytes`;
  throw Object.assign(systemError('ERANGE', 'getenv_r', quote(name), cause), { size });
}

/**
 * Sets a variable, unless it already exists and `overwrite` is false. The check and the write are
 * one atomic step. Returns whether the variable was written. For thread safety, see docs/safety.md.
 *
 * @throws `EINVAL` if the name is empty or contains `=`, `E2BIG` if the name and value together
 * exceed 16 MiB, or `ENOMEM` if memory runs out.
 * @example setenv('LANG', 'C.UTF-8', false) // a default
 */
export function setenv(name: string, value: string | Uint8Array, overwrite = true): boolean {
  const change = toAssignment(name, value);
  if (typeof overwrite !== 'boolean') throw wrongType('overwrite', 'a boolean', overwrite);
  return finish(writer().setenv(change.name, change.value, overwrite), change);
}

/**
 * Removes a variable, including any duplicate entries with the same name. For thread safety, see
 * docs/safety.md.
 *
 * @throws `EINVAL` if the name is empty or contains `=`.
 */
export function unsetenv(name: string): void {
  write({ name: writableName(name, 'unsetenv'), value: undefined });
}

/**
 * Sets a variable from a string of the form `'NAME=value'`. Unlike C's `putenv`, it copies the
 * string. For thread safety, see docs/safety.md.
 *
 * @throws `EINVAL` if the string has no `=`, or starts with `=`.
 */
export function putenv(entry: string): void {
  if (typeof entry !== 'string') throw wrongType('The entry', 'a string', entry);
  const equals = entry.indexOf('=');
  if (equals < 0) {
    readableName(entry); // a NUL is the same error here as anywhere
    throw systemError('EINVAL', 'putenv', quote(entry), 'write the entry as NAME=value');
  }
  write(toAssignment(entry.slice(0, equals), entry.slice(equals + 1), 'putenv'), 'putenv');
}

/** Removes every variable. For thread safety, see docs/safety.md. */
export function clearenv(): void {
  apply(new Batch(), 'replace');
}

/**
 * Returns whether the process gained privileges when it started, through set-user-ID, set-group-ID
 * or file capabilities. Such a process should not trust its environment.
 *
 * The result stays true after the privileges are dropped. On macOS and the BSDs it also becomes
 * true once the process changes its own user or group. On Windows it is always false.
 */
export function isSecureExecution(): boolean {
  return binding.isSecureExecution();
}
