// The environment that the process was started with, and what has been erased since.
import { writer } from '../addon/writer';
import type { Bytes } from '../base/bytes';
import { rawVariables } from '../core/snapshot';
import { copiesBinding } from './binding';
import { possibleName } from './contents';

/** By `identity`. */
export type RawVariables = ReturnType<typeof rawVariables>;

/** `undefined` where the system keeps no record. An erased value reads as empty. */
export function initialVariables(): RawVariables | undefined {
  const block = copiesBinding.initialBlock();
  return typeof block === 'string' ? rawVariables(block) : undefined;
}

/** Returns a test for names that any thread has erased, through any copy of the package. */
export function erasedEver(): (name: Bytes) => boolean {
  const entries = `\0${String(copiesBinding.initialBlock())}`.matchAll(/\0([^\0=]+)=\0(?=\0)/g);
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
