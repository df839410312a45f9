// Tells which names have been erased, so that nothing brings one back.
import { binding } from '../addon/binding';
import { writer } from '../addon/writer';
import { possibleName } from '../base/arguments';
import type { Bytes } from '../base/bytes';

/** Returns a test for names that any thread has erased, through any copy of the package. */
export function erasedEver(): (name: Bytes) => boolean {
  // Another binary keeps a record of its own, but what it has erased shows as zeroed bytes.
  const entries = `\0${String(binding.initialBlock())}`.matchAll(/\0([^\0=]+)=\0(?=\0)/g);
  const wiped = new Set(Array.from(entries, ([, name]) => name));
  return (name) => wiped.has(name) || writer().lastErasure(name) > 0;
}

/** Returns a test for names that any thread erases from now on. */
export function erasedFromNow(): (name: string) => boolean {
  const erasures = writer().lastErasure();
  return (name) => {
    const bytes = possibleName(name);
    return bytes !== undefined && writer().lastErasure(bytes) > erasures;
  };
}

/**
 * Returns a function that picks those of some names that any thread has erased since its last call,
 * or at first since now. It asks for the names only if there has been an erasure.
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
