import { readableName } from '../base/arguments';
import { binding } from '../addon/binding';
import { type Bytes, decode, isAscii } from '../base/bytes';
import { nativeError } from '../base/errors';
import { identity } from './read';

const LARGEST_KEPT = 4 * 1024 * 1024;
// V8 makes an object with more properties a hash table, which is quicker to fill than to clone.
const MOST_CLONED = 1020;

export type Variable = readonly [name: string, value: string];

/** The whole environment at one moment. It is shared, so callers get copies of its parts. */
export class Snapshot {
  #byIdentity: Map<Bytes, Variable> | undefined;
  #variables: readonly Variable[] | undefined;
  #copied = false;
  #template: Record<string, string> | undefined;

  constructor(readonly block: Bytes) {}

  /** In the OS's order. */
  get variables(): readonly Variable[] {
    return (this.#variables ??= [...this.byIdentity.values()]);
  }

  get byIdentity(): ReadonlyMap<Bytes, Variable> {
    if (this.#byIdentity) return this.#byIdentity;
    const map = new Map<Bytes, Variable>();
    this.#forEachEntry((name, value, nameBytes) => {
      const id = identity(nameBytes);
      if (!map.has(id)) map.set(id, [name, value]);
    });
    return (this.#byIdentity = map);
  }

  find(name: unknown): Variable | undefined {
    const bytes = readableName(name);
    return bytes && this.byIdentity.get(identity(bytes));
  }

  // V8 clones what Object.fromEntries made almost for free, but making it costs several plain
  // copies. So it waits until a second copy of the same snapshot is wanted.
  toObject(): Record<string, string> {
    if (this.#copied && this.variables.length <= MOST_CLONED) {
      return { ...(this.#template ??= Object.fromEntries(this.variables)) };
    }
    this.#copied = true;
    // No prototype while it is filled, so that `__proto__` is a name like any other.
    const copy = Object.create(null) as Record<string, string>;
    if (this.#variables) for (const [name, value] of this.#variables) copy[name] = value;
    else this.#forEachEntry((name, value) => (copy[name] ??= value));
    return Object.setPrototypeOf(copy, Object.prototype) as typeof copy;
  }

  /** Skips entries without a name or without '='. */
  #forEachEntry(visit: (name: string, value: string, nameBytes: Bytes) => unknown): void {
    const ascii = isAscii(this.block);
    for (const entry of this.block.split('\0')) {
      const equals = entry.indexOf('=');
      if (equals < 1) continue;
      const name = entry.slice(0, equals) as Bytes;
      const value = entry.slice(equals + 1) as Bytes;
      if (ascii) visit(name, value, name);
      else visit(decode(name), decode(value), name);
    }
  }
}

let latest: Snapshot | undefined;

export function forgetSnapshot(): void {
  latest = undefined;
}

/** Always copies the live bytes; only the parsing is saved when they are as last time. */
export function snapshot(): Snapshot {
  const block = binding.snapshot();
  if (typeof block === 'number') throw nativeError(block, 'getenv', 'for all variables');
  if (latest?.block === block) return latest;
  const fresh = new Snapshot(block);
  latest = block.length <= LARGEST_KEPT ? fresh : undefined;
  return fresh;
}
