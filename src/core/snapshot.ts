// Takes snapshots: copies of the whole environment at one moment. The addon returns the environment
// as a block, which is one string of all "name=value" entries, each followed by a NUL.
import { binding } from '../addon/binding';
import { readableName } from '../base/arguments';
import { type Bytes, decode, isAscii } from '../base/bytes';
import { nativeError } from '../base/errors';
import { identity } from './identity';

const LARGEST_CACHED = 4 * 1024 * 1024;
// V8 stores an object with more properties than this as a hash table, and filling a new hash table
// is faster than cloning one.
export const MAX_CLONED_PROPERTIES = 1020;

export type Variable = readonly [name: string, value: string];

/**
 * The whole environment at one moment, parsed on demand. Snapshots are cached and reused, so their
 * arrays must be copied before they are returned to the user.
 */
export class Snapshot {
  #byIdentity: Map<Bytes, Variable> | undefined;
  #variables: readonly Variable[] | undefined;
  #wasCopiedBefore = false;
  #template: Record<string, string> | undefined;

  constructor(readonly block: Bytes) {}

  /**
   * The variables in the operating system's order. Of duplicate names, only the first is listed.
   */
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

  // V8 clones an object from `Object.fromEntries` almost for free, but building that object costs
  // as much as several ordinary copies. So the template is built only when the same snapshot is
  // copied a second time.
  toObject(): Record<string, string> {
    if (this.#wasCopiedBefore && this.variables.length <= MAX_CLONED_PROPERTIES) {
      this.#template ??= Object.fromEntries(this.variables);
      return { ...this.#template };
    }
    this.#wasCopiedBefore = true;
    // The object has no prototype while it is filled, so that a variable called `__proto__` becomes
    // an ordinary property.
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

/** Calls `visit` for each entry of a block, skipping entries that have no name or no '='. */
function forEachRawEntry(block: Bytes, visit: (name: Bytes, value: Bytes) => unknown): void {
  for (const entry of block.split('\0')) {
    const equals = entry.indexOf('=');
    if (equals > 0) visit(entry.slice(0, equals) as Bytes, entry.slice(equals + 1) as Bytes);
  }
}

/** Undecoded variables, keyed by `identity(name)` so that lookups ignore case on Windows. */
export type RawVariables = Map<Bytes, { name: Bytes; value: Bytes }>;

/** Parses a block without decoding it. If a name occurs twice, the first entry wins, as in libc. */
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
 * Returns a snapshot of the current environment. The bytes are always fetched from the addon; only
 * the parsing is skipped if they equal those of the previous snapshot.
 *
 * Values are truncated to `longestValue` bytes. A caller that needs only names or short values
 * passes that limit, and then works even if the whole environment would not fit in a string.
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
