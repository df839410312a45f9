// The plain functions, named after libc's own.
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
 * The value that a native library's `getenv` would get right now, or `undefined`.
 *
 * @example getenv('HOME') // '/home/me'
 */
export function getenv(name: string): string | undefined {
  return readForProgram(name);
}

/** Like {@link getenv}, but always `undefined` in {@link isSecureExecution | secure execution}. */
export function secureGetenv(name: string): string | undefined {
  traceRead(name);
  return readSecurely(name);
}

/**
 * Copies the value's bytes and a NUL into `buffer`, and returns the length without the NUL.
 *
 * @throws `ENOENT` if the variable is not set; `ERANGE` if the buffer is too small, with the bytes
 * needed, NUL included, as the error's `size`. The buffer is then untouched.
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
 * Sets a variable, unless it exists and `overwrite` is false; test and write are one step.
 * Returns whether it wrote. Threads: docs/safety.md.
 *
 * @throws `EINVAL` for a name that is empty or holds `=`; `E2BIG`; `ENOMEM`.
 * @example setenv('LANG', 'C.UTF-8', false) // a default
 */
export function setenv(name: string, value: string | Uint8Array, overwrite = true): boolean {
  const change = toAssignment(name, value);
  if (typeof overwrite !== 'boolean') throw wrongType('overwrite', 'a boolean', overwrite);
  return finish(writer().setenv(change.name, change.value, overwrite), change);
}

/**
 * Removes a variable and every duplicate of it. Threads: docs/safety.md.
 *
 * @throws `EINVAL` for a name that is empty or holds `=`.
 */
export function unsetenv(name: string): void {
  write({ name: writableName(name, 'unsetenv'), value: undefined });
}

/**
 * Sets a variable from `'NAME=value'`. Unlike C's, it copies the string. Threads: docs/safety.md.
 *
 * @throws `EINVAL` without `=`, or with `=` first.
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

/** Removes every variable. Threads: docs/safety.md. */
export function clearenv(): void {
  apply(new Batch(), 'replace');
}

/**
 * Whether the process gained privileges when it started: set-user-ID, set-group-ID or file
 * capabilities. It stays true after they are dropped, and is always false on Windows. On macOS and
 * the BSDs it also turns true once the process changes its own user or group.
 */
export function isSecureExecution(): boolean {
  return binding.isSecureExecution();
}
