// Finds out which variables have been removed with `ENV.erase`. Code that restores or copies
// variables asks here first, so that it never brings an erased secret back.
import { binding } from '../addon/binding';
import { writer } from '../addon/writer';
import { possibleName } from '../base/arguments';
import type { Bytes } from '../base/bytes';

/**
 * Returns a predicate for the names that have been erased so far, by any thread and through any
 * installed copy of libc-env.
 */
export function erasedEver(): (name: Bytes) => boolean {
  // Another installed copy has its own binary, whose record of erasures is out of reach. Its
  // erasures still show in the environment that the process was started with, as values of zeroed
  // bytes.
  const entries = `\0${String(binding.initialBlock())}`.matchAll(/\0([^\0=]+)=\0(?=\0)/g);
  const wiped = new Set(Array.from(entries, ([, name]) => name));
  return (name) => wiped.has(name) || writer().lastErasure(name) > 0;
}

/** Returns a predicate for the names that any thread erases after this call. */
export function erasedFromNow(): (name: string) => boolean {
  const erasures = writer().lastErasure();
  return (name) => {
    const bytes = possibleName(name);
    return bytes !== undefined && writer().lastErasure(bytes) > erasures;
  };
}

/**
 * Returns a function that filters a list of names down to those that any thread has erased since
 * the function's previous call (or, the first time, since it was created). The list is passed as a
 * callback, which is called only if something has been erased.
 */
export function newlyErased(): (names: () => Iterable<string>) => string[] {
  let erasuresSeen = writer().lastErasure();
  let isErased = erasedFromNow();
  return (names) => {
    if (writer().lastErasure() === erasuresSeen) return [];
    const wasErased = isErased;
    erasuresSeen = writer().lastErasure();
    isErased = erasedFromNow();
    return [...names()].filter(wasErased);
  };
}
