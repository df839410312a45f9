// Tells whatever is this thread's process.env, unless that is the real thing, of our writes.
import type { Bytes } from '../base/bytes';
import { deno, isBun, isMainThread, isSandbox } from '../base/runtime';
import { sharedInThread } from '../base/shared';
import { isScoped } from './layers';
import { identity } from './read';

export type WriteKind = 'plain' | 'scope' | 'erase';

export interface Listener {
  wrote(name: Bytes, kind: WriteKind): void;
  /** After `clear` or `replace`. */
  wroteAll(): void;
}

/** What has been written for good since a copy was made, for whoever registers later. */
export class Journal implements Listener {
  readonly #names = new Set<Bytes>();
  #all = false;

  wrote(name: Bytes, kind: WriteKind): void {
    if (isLasting(name, kind)) this.#names.add(identity(name));
  }

  wroteAll(): void {
    this.#all = true;
  }

  has(id: Bytes): boolean {
    return this.#all || this.#names.has(id);
  }
}

/** Whether no scope is going to undo this write. */
export function isLasting(name: Bytes, kind: WriteKind): boolean {
  return kind === 'erase' || (kind === 'plain' && !isScoped(identity(name)));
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

let lastEnv: unknown;
let lastListener: Listener | null = null;

function listenerFor(env: unknown): Listener | null {
  if (typeof env !== 'object' || env === null || isSurelyReal(env)) return null;
  if (!listeners().has(env)) listeners().set(env, new Journal());
  return listeners().get(env) ?? null;
}

export function currentListener(): Listener | null {
  const { env } = process;
  if (env !== lastEnv) {
    lastListener = listenerFor(env);
    lastEnv = env;
  }
  return lastListener;
}
