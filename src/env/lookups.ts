// Builds `get`, `fetch` and `has` over one way of reading, for ENV and for ENV.secure.
import { KeyError } from '../base/errors';
import type { Lookups } from './types';

export function lookups(get: Lookups['get'], whyAbsent?: () => string | undefined): Lookups {
  // By the count of arguments, as `undefined` is a fallback like any other.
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
