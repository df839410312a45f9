// Passes our writes on to whatever follows this thread's process.env: a view, or for a copy that
// has none, a write log.
import { type Bytes, decode } from '../base/bytes';
import { sharedInThread } from '../base/shared';
import type { Cause, Listener } from '../core/hook';
import { isSurelyReal } from '../runtime/env-prototype';
import { isMainThread } from '../runtime/module-load-list';
import { isBun, runtimeEnv, thisProcess } from '../runtime/which';
import { mirrorWritesTo } from './bun';
import { type Copy, isInScope, keyOf } from './contents';
import type { OwnValue } from './own-value';
import { isRuntimeCopy, putInto } from './runtime-copy';

export interface Observer {
  onWrite: Listener;
  /** Only a write log has this: whether this thread has written the name for good since the copy was made. */
  hasWritten?(name: string): boolean;
  /** Only a view has this. */
  listOwnValues?(): OwnValue[];
}

/** Whether this write is for good, as no scope is going to undo it. */
export function isPermanentWrite(name: string, cause: Cause): boolean {
  return cause === 'erase' || (cause !== 'scope' && !isInScope(name));
}

/** Remembers what has been written for good since a copy was made, for whoever registers later. */
function writeLog(copy: Copy): Observer {
  const written = new Set<string>();
  let wasReplaced = false;
  const tellBun = isBun && isMainThread() && isRuntimeCopy(copy) ? mirrorWritesTo(copy) : undefined;
  return {
    onWrite(names, cause) {
      wasReplaced ||= cause === 'replace';
      for (const name of names.map(decode)) {
        if (isPermanentWrite(name, cause)) written.add(keyOf(name));
        if (cause === 'erase') putInto(copy, name, undefined);
      }
      tellBun?.(names, cause);
    },
    hasWritten: (name) => wasReplaced || written.has(keyOf(name)),
  };
}

/** By a copy or a view of it. `null` for an object that is, or shows, the real environment. */
export const observers = sharedInThread('observers.1', (outer) => ({
  byObject: new outer.WeakMap<object, Observer | null>(),
}));

export function observerOf(env: unknown): Observer | null {
  if (typeof env !== 'object' || env === null) return null;
  const { byObject } = observers();
  if (!byObject.has(env)) byObject.set(env, isSurelyReal(env) ? null : writeLog(env as Copy));
  return byObject.get(env) ?? null;
}

// Every write comes through here, and process.env seldom changes.
let lastEnv: unknown;
let lastObserver: Observer | null = null;

export function tellProcessEnv(names: readonly Bytes[], cause: Cause): void {
  const { env } = thisProcess;
  if (env !== lastEnv) {
    lastObserver = observerOf(env);
    lastEnv = env;
  }
  lastObserver?.onWrite(names, cause);
  // The runtime's own copy lives on behind a replacement: Bun uses it, and workers start from it.
  if (isBun || cause === 'erase') {
    const original = observerOf(runtimeEnv());
    if (original !== lastObserver) original?.onWrite(names, cause);
  }
}
