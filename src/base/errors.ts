// Creates the errors that libc-env throws. Values are often secrets, so no error may show a value,
// nor the part of a name after '=' (a caller may have passed "NAME=value" as the name).
import { nodeOs, nodeUtil } from './builtins';

/** How the addon reports a failure: it returns the errno, negated, instead of throwing. */
export type Failure = number;

const LONGEST_NAME_SHOWN = 200;

function withoutValue(name: string): string {
  const equals = name.indexOf('=');
  return equals < 0 ? name : name.slice(0, equals + 1);
}

/** Quotes a name for an error message, truncated after its first `=` or if it is very long. */
export function quote(name: string): string {
  const shown = withoutValue(name).slice(0, LONGEST_NAME_SHOWN);
  return JSON.stringify(shown === name ? name : `${shown}...`);
}

/** The error that `ENV.fetch` and `ENV.fetchValues` throw for a variable that is not set. */
export class KeyError extends Error {
  /** The error code, which is the same for every `KeyError`. */
  readonly code = 'ERR_ENV_KEY_NOT_FOUND';
  /**
   * The name that was requested. If it contains `=`, everything after the first `=` is left out.
   */
  readonly key: string;

  constructor(key: string, reason = 'is not set; set it, or use a fallback') {
    super(`Environment variable ${quote(key)} ${reason}`);
    this.key = withoutValue(key);
  }

  static {
    Object.defineProperty(this.prototype, 'name', {
      value: 'KeyError',
      writable: true,
      configurable: true,
    });
  }
}

export function typeError(code: string, message: string): TypeError {
  return Object.assign(new TypeError(message), { code });
}

export function wrongType(what: string, expected: string, actual: unknown): TypeError {
  const type = actual === null ? 'null' : typeof actual;
  return typeError('ERR_INVALID_ARG_TYPE', `${what} must be ${expected}; received ${type}`);
}

export function wrongValue(message: string): TypeError {
  return typeError('ERR_INVALID_ARG_VALUE', message);
}

/** Creates an error like Node's system errors, with `code`, `syscall` and libuv's `errno`. */
export function systemError(code: string, syscall: string, subject: string, cause?: string): Error {
  const known = [...nodeUtil().getSystemErrorMap()].find(([, [name]]) => name === code);
  const errno = known?.[0] ?? -1;
  const description = known?.[1][1] ?? 'unknown error';
  const message = `${code}: ${cause ?? description}, ${syscall} ${subject}`;
  return Object.assign(new Error(message), { errno, code, syscall });
}

const ADVICE: Partial<Record<string, string>> = {
  E2BIG: 'too large; keep large values in files',
  EILSEQ: 'Windows holds only text; write valid UTF-8',
};

export function nativeError(failure: Failure, syscall: string, subject: string): Error {
  const known = Object.entries(nodeOs().constants.errno).find(([, errno]) => errno === -failure);
  const code = known?.[0] ?? 'UNKNOWN';
  return systemError(code, syscall, subject, ADVICE[code]);
}
