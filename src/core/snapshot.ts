// Copies the whole environment at one moment. The addon hands it over as a block: every
// "name=value" entry, each followed by a NUL.
import { binding } from '../addon/binding';
import { readableName } from '../base/arguments';
import { type Bytes, decode, isAscii } from '../base/bytes';
import { nativeError } from '../base/errors';
import { identity } from './identity';

const LARGEST_CACHED = 4 * 1024 * 1024;
// V8 makes an object with more properties a hash table, which is quicker to fill than to clone.
export const MOST_CLONED = 1020;

export type Variable = readonly [name: string, value: string];

/** The whole environment at one moment. It is shared, so callers get copies of its parts. */
export class Snapshot {
  #byIdentity: Map<Bytes, Variable> | undefined;
  #variables: readonly Variable[] | undefined;
  #wasCopiedBefore = false;
  #template: Record<string, string> | undefined;

  constructor(readonly block: Bytes) {}

  /** In the OS's order. */
  get variables(): readonly Variable[] {
    this.#variables ??= [...this.byIdentity.values()];
    return this.#variables;
  }

  get byIdentity(): ReadonlyMap<Bytes, Variable> {
    if (this.#byIdentity) return this.#byIdentity;
    const map = new Map<Bytes, Variable>();
    this.#forEachEntry((name, value, nameBytes) => {
      const id = identity(nameBytes);
      if (!map.has(id)) map.set(id, [name, value]);
    });
    this.#byIdentity = map;
    return map;
  }

  find(name: unknown): Variable | undefined {
    const bytes = readableName(name);
    return bytes && this.byIdentity.get(identity(bytes));
  }

  // V8 clones what Object.fromEntries made almost for free, but making it costs several plain
  // copies. So it waits until a second copy of the same snapshot is wanted.
  toObject(): Record<string, string> {
    if (this.#wasCopiedBefore && this.variables.length <= MOST_CLONED) {
      this.#template ??= Object.fromEntries(this.variables);
      return { ...this.#template };
    }
    this.#wasCopiedBefore = true;
    // No prototype while it is filled, so that `__proto__` is a name like any other.
    const copy = Object.create(null) as Record<string, string>;
    if (this.#variables) {
      for (const [name, value] of this.#variables) copy[name] = value;
    } else {
      this.#forEachEntry((name, value) => {
        copy[name] ??= value;
      });
    }
    return Object.setPrototypeOf(copy, Object.prototype) as typeof copy;
  }

  #forEachEntry(visit: (name: string, value: string, nameBytes: Bytes) => unknown): void {
    const ascii = isAscii(this.block);
    forEachRawEntry(this.block, (name, value) =>
      ascii ? visit(name, value, name) : visit(decode(name), decode(value), name),
    );
  }
}

/** Skips entries without a name or without '='. */
function forEachRawEntry(block: Bytes, visit: (name: Bytes, value: Bytes) => unknown): void {
  for (const entry of block.split('\0')) {
    const equals = entry.indexOf('=');
    if (equals > 0) visit(entry.slice(0, equals) as Bytes, entry.slice(equals + 1) as Bytes);
  }
}

/** By `identity`. */
export type RawVariables = Map<Bytes, { name: Bytes; value: Bytes }>;

/** Entries of a block, undecoded. Of duplicates the first counts. */
export function rawVariables(block: Bytes): RawVariables {
  const variables: RawVariables = new Map();
  forEachRawEntry(block, (name, value) => {
    const id = identity(name);
    if (!variables.has(id)) variables.set(id, { name, value });
  });
  return variables;
}

export function liveBlock(longestValue?: number): Bytes {
  const block = binding.snapshot(longestValue);
  if (typeof block === 'number') throw nativeError(block, 'getenv', 'for all variables');
  return block;
}

let latest: { whole?: Snapshot; cut?: Snapshot } = {};

export function forgetSnapshot(): void {
  latest = {};
}

/**
 * Always copies the live bytes; only the parsing is saved when they are as last time. A caller that
 * needs no value longer than `longestValue` bytes gets those cut, and works however large they are.
 */
export function snapshot(longestValue?: number): Snapshot {
  const kind = longestValue === undefined ? 'whole' : 'cut';
  const block = liveBlock(longestValue);
  const last = latest[kind];
  if (last?.block === block) return last;
  const fresh = new Snapshot(block);
  latest[kind] = block.length <= LARGEST_CACHED ? fresh : undefined;
  return fresh;
}

export function variableNames(): string[] {
  return snapshot(0).variables.map(([name]) => name);
}
