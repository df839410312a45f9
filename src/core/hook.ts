// The core's one hook: "these names were written". Features hear of writes only through it.
import type { Bytes } from '../base/bytes';

/**
 * `scope` is for the start or the end of a scope, and for the restoring of a checkpoint. With
 * `replace`, every variable that is not named has been removed.
 */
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
