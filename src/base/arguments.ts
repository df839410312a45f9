// Validates the names, values and collections that callers pass, and converts them to `Bytes` (see
// bytes.ts). An argument of the wrong type is an error; nothing is coerced to a string.
import { nodeUtil } from './builtins';
import { type Bytes, decode, encode, fromArray } from './bytes';
import { quote, systemError, wrongType, wrongValue } from './errors';

const LARGEST_ENTRY = 16 * 1024 * 1024;
/** Matches text that cannot go to the addon as it is, because it has a NUL or is not ASCII. */
export const NUL_OR_NON_ASCII = /[\0\x80-\uffff]/;
/** Matches a valid variable name that is ASCII, and so needs no encoding. */
export const PLAIN_NAME = /^[^\0=\x80-\uffff]+$/;
const MOST_PAIRS = 1_000_000;
const MOST_BYTES = 256 * 1024 * 1024;

/** A validated write of one variable. A `value` of `undefined` removes the variable. */
export interface Change {
  readonly name: Bytes;
  readonly value: Bytes | undefined;
}

// `describe` is a function because building the error's text costs more than the check itself.
function toBytes(input: string | Uint8Array, describe: () => string): Bytes {
  if (typeof input === 'string' && !NUL_OR_NON_ASCII.test(input)) return input as Bytes;
  const bytes = typeof input === 'string' ? encode(input) : fromArray(input);
  if (bytes === undefined) {
    throw wrongValue(`${describe()} holds a lone surrogate; mend it with toWellFormed()`);
  }
  if (bytes.includes('\0')) {
    throw wrongValue(`${describe()} holds a NUL, which C takes for its end; remove it`);
  }
  return bytes;
}

/**
 * Validates a name for reading. Returns `undefined` for a name that no variable can have (one that
 * is empty or contains `=`), so that the variable reads as not set.
 */
export function readableName(name: unknown): Bytes | undefined {
  if (typeof name !== 'string') throw wrongType('A variable name', 'a string', name);
  if (PLAIN_NAME.test(name)) return name as Bytes;
  const bytes = toBytes(name, () => `The name ${quote(name)}`);
  return bytes === '' || bytes.includes('=') ? undefined : bytes;
}

/** Like `readableName`, but it never throws: a NUL or a lone surrogate gives `undefined` too. */
export function possibleName(name: string): Bytes | undefined {
  const bytes = encode(name);
  return bytes && !/[\0=]/.test(bytes) ? bytes : undefined;
}

export function writableName(name: unknown, syscall: string): Bytes {
  const bytes = readableName(name);
  if (bytes !== undefined) return bytes;
  throw systemError('EINVAL', syscall, quote(name as string), 'a name cannot be empty or hold "="');
}

function requireValue(
  value: unknown,
  describe: () => string,
): asserts value is string | Uint8Array {
  if (typeof value !== 'string' && !nodeUtil().types.isUint8Array(value)) {
    throw wrongType(describe(), 'a string or a Uint8Array', value);
  }
}

/** Validates a value to search for, as in `ENV.hasValue`. The size limit does not apply. */
export function soughtValue(value: unknown): Bytes {
  const describe = (): string => 'The value to look for';
  requireValue(value, describe);
  return toBytes(value, describe);
}

export function toAssignment(name: unknown, value: unknown, syscall = 'setenv'): Change {
  const nameBytes = writableName(name, syscall);
  const room = LARGEST_ENTRY - nameBytes.length - 1;
  if (typeof value === 'string' && value.length <= room && !NUL_OR_NON_ASCII.test(value)) {
    return { name: nameBytes, value: value as Bytes };
  }
  const describe = (): string => `The value of ${quote(name as string)}`;
  requireValue(value, describe);
  // UTF-8 has at least as many bytes as the string has code units, so a string that is already too
  // long need not be encoded.
  const bytes = value.length > room ? undefined : toBytes(value, describe);
  if (bytes === undefined || bytes.length > room) {
    throw systemError(
      'E2BIG',
      syscall,
      quote(name as string),
      'an entry cannot exceed 16 MiB; use a file',
    );
  }
  return { name: nameBytes, value: bytes };
}

/** Like `toAssignment`, but a value of `null` or `undefined` removes the variable. */
export function toChange(name: unknown, value: unknown): Change {
  if (value !== undefined && value !== null) return toAssignment(name, value);
  return { name: writableName(name, 'unsetenv'), value: undefined };
}

export function requireFunction(callback: unknown, what = 'The callback'): void {
  if (typeof callback !== 'function') throw wrongType(what, 'a function', callback);
}

export function requirePair(pair: unknown, what: string): asserts pair is [unknown, unknown] {
  if (!Array.isArray(pair) || pair.length !== 2) throw wrongType(what, 'an array of two', pair);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/**
 * Whether `source` is an object whose properties are the variables. Objects such as a promise or a
 * date are rejected: they have no enumerable properties, so passing one to `ENV.replace` by mistake
 * would empty the environment.
 */
export function isPlainObject(source: unknown): source is Record<string, unknown> {
  if (typeof source !== 'object' || source === null) return false;
  // The `in` operator is several times slower here when it sees objects of many shapes.
  if ((source as Partial<Iterable<unknown>>)[Symbol.iterator] !== undefined) return false;
  const tag = Object.prototype.toString.call(source);
  return tag === '[object Object]' || tag === '[object Module]';
}

function forEachPair(source: unknown, visit: (name: unknown, value: unknown) => void): void {
  if (isPlainObject(source)) {
    for (const name of Object.keys(source)) visit(name, source[name]);
  } else if (typeof source === 'object' && source !== null && Symbol.iterator in source) {
    for (const pair of source as Iterable<unknown>) {
      requirePair(pair, 'Each item of a source');
      visit(pair[0], pair[1]);
    }
  } else {
    throw wrongType('A source', 'a plain object or an iterable of pairs', source);
  }
}

/**
 * Enforces the limits on one bulk write. The returned function counts each change and returns it,
 * and throws `E2BIG` once there are too many pairs or bytes in total.
 */
export function bulkLimiter(): (change: Change) => Change {
  let pairs = 0;
  let bytes = 0;
  return (change) => {
    pairs++;
    bytes += change.name.length + (change.value?.length ?? 0);
    if (pairs <= MOST_PAIRS && bytes <= MOST_BYTES) return change;
    const cause = 'one call cannot take more than 1,000,000 pairs or 256 MiB; split it';
    throw systemError('E2BIG', 'setenv', quote(decode(change.name)), cause);
  };
}

/**
 * Calls `visit` for each pair of the sources (objects, or iterables of pairs). Each pair is
 * validated and counted as soon as it is produced, because an iterable may never end.
 */
export function forEachChange(
  sources: readonly unknown[],
  visit: (change: Change, name: string, value: unknown) => void,
): void {
  const admit = bulkLimiter();
  for (const source of sources) {
    forEachPair(source, (name, value) => {
      visit(admit(toChange(name, value)), name as string, value);
    });
  }
}
