// The core's one hook: "these names were written". Features hear of writes only through it.
import type { Bytes } from '../base/bytes';

/** `scope` is for the start or end of a scope, or a checkpoint. `replace` removed all others. */
export type Cause = 'write' | 'scope' | 'erase' | 'replace';
export type Listener = (names: readonly Bytes[], cause: Cause) => void;

const listeners: Listener[] = [];

export function onWritten(listener: Listener): void {
  listeners.push(listener);
}

export function announce(names: readonly Bytes[], cause: Cause = 'write'): void {
  for (let i = 0; i < listeners.length; i++) listeners[i]?.(names, cause);
}
