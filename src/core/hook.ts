// The hook through which the core announces which variables it has written. This is the only way
// that features, such as keeping `process.env` or the time zone up to date, learn of writes.
// library.ts installs the listener.
import type { Bytes } from '../base/bytes';

/**
 * Why the variables were written:
 *
 * - `write`: an ordinary write or removal.
 * - `scope`: an `ENV.with` or `ENV.override` began or ended, or a checkpoint was restored.
 * - `erase`: `ENV.erase` removed the variable.
 * - `replace`: the named variables were written, and every other variable was removed.
 */
export type Cause = 'write' | 'scope' | 'erase' | 'replace';
export type Listener = (names: readonly Bytes[], cause: Cause) => void;

let listener: Listener | undefined;

/** Sets the listener. There is only one, so that V8 can inline it into every write. */
export function onWritten(only: Listener): void {
  listener = only;
}

export function announce(names: readonly Bytes[], cause: Cause = 'write'): void {
  listener?.(names, cause);
}
