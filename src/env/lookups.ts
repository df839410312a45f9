// Builds the methods `get`, `fetch` and `has` on top of one read function, so that `ENV` and
// `ENV.secure` can share them.
import { KeyError } from '../base/errors';
import type { Lookups } from './types';

export function lookups(get: Lookups['get'], whyAbsent?: () => string | undefined): Lookups {
  // A rest parameter tells a missing fallback from an explicit `undefined`, which is a valid one.
  function fetch(name: string, ...fallbacks: unknown[]): unknown {
    const value = get(name);
    if (value !== undefined) return value;
    if (fallbacks.length === 0) throw new KeyError(name, whyAbsent?.());
    const [fallback] = fallbacks;
    return typeof fallback === 'function'
      ? (fallback as (name: string) => unknown)(name)
      : fallback;
  }
  return { get, fetch: fetch as Lookups['fetch'], has: (name) => get(name) !== undefined };
}
