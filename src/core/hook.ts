// The core's one hook: "these names were written". Features hear of writes only through it.
import type { Bytes } from '../base/bytes';

/** `scope` is for the start or end of a scope, or a checkpoint. `replace` removed all others. */
export type Cause = 'write' | 'scope' | 'erase' | 'replace';
export type Listener = (names: readonly Bytes[], cause: Cause) => void;

let listener: Listener | undefined;

/** There is room for one listener, which V8 can then inline into every write. */
export function onWritten(only: Listener): void {
  listener = only;
}

export function announce(names: readonly Bytes[], cause: Cause = 'write'): void {
  listener?.(names, cause);
}
