// Tells whatever is this thread's process.env, unless that is the real thing, of our writes.
import type { Bytes } from '../base/bytes';
import { deno, isBun, isMainThread, isSandbox } from '../base/runtime';
import { sharedInThread } from '../base/shared';
import { isScoped } from './layers';
import { identity } from './read';

export type WriteKind = 'plain' | 'scope' | 'erase';

export interface Given {
  readonly name: string;
  /** `undefined` for a name that was withheld or deleted. */
  readonly value: string | undefined;
  /** Whether adding it to the real environment could bring back something that was removed. */
  readonly mayBeRemoved: boolean;
}

export interface Listener {
  wrote(name: Bytes, kind: WriteKind): void;
  /** After `clear` or `replace`. */
  wroteAll(): void;
  /** A journal's. */
  hasWritten?(id: Bytes): boolean;
  /** A view's. */
  givenValues?(): Given[];
}

/** What has been written for good since a copy was made, for whoever registers later. */
class Journal implements Listener {
  readonly #names = new Set<Bytes>();
  #all = false;

  wrote(name: Bytes, kind: WriteKind): void {
    if (isLasting(name, kind)) this.#names.add(identity(name));
  }

  wroteAll(): void {
    this.#all = true;
  }

  hasWritten(id: Bytes): boolean {
    return this.#all || this.#names.has(id);
  }
}

export function isInScope(name: Bytes | undefined): boolean {
  return name !== undefined && isScoped(identity(name));
}

/** Whether no scope is going to undo this write. */
export function isLasting(name: Bytes, kind: WriteKind): boolean {
  return kind === 'erase' || (kind === 'plain' && !isInScope(name));
}

/** By object: a copy's journal, a view's own listener, or `null` for a view that needs none. */
export const listeners = sharedInThread('listeners', 'new WeakMap') as () => WeakMap<
  object,
  Listener | null
>;

/** Without touching it. Node's own object has a prototype of its own. */
export function isSurelyReal(env: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(env);
  const isNative =
    prototype !== null &&
    prototype !== Object.prototype &&
    Object.getPrototypeOf(prototype) === Object.prototype;
  return isNative && !isBun && !deno && !isSandbox && isMainThread();
}

// The global is a getter, and every write comes through here.
const thisProcess = process;
let lastEnv: unknown;
let lastListener: Listener | null = null;

function listenerFor(env: unknown): Listener | null {
  if (typeof env !== 'object' || env === null || isSurelyReal(env)) return null;
  if (!listeners().has(env)) listeners().set(env, new Journal());
  return listeners().get(env) ?? null;
}

export function currentListener(): Listener | null {
  const { env } = thisProcess;
  if (env !== lastEnv) {
    lastListener = listenerFor(env);
    lastEnv = env;
  }
  return lastListener;
}
