// Gives access to the addon's functions for scopes (`ENV.with`, `ENV.override`) and checkpoints,
// and makes sure that a worker's scopes end when the worker does. The addon keeps a stack of values
// to restore for each variable; see native/scopes/stacks.h.
import { thisThread, type Writer } from '../addon/writer';

let isWorker = (): boolean => false;

/**
 * Sets the function that tells whether this thread is a worker. library.ts supplies it, because the
 * check uses a private part of the runtime, which the core must not import.
 */
export function setWorkerCheck(test: () => boolean): void {
  isWorker = test;
}

/** Returns the addon's writer. Use this instead of `writer()` to begin a scope or a checkpoint. */
export function stacks(): Writer {
  const thread = thisThread();
  if (!thread.usesStacks) {
    // The main thread's scopes are left open at exit, so that native code that runs while the
    // process exits still sees their values.
    if (isWorker()) thread.writer.endScopesWithThread();
    thread.usesStacks = true;
  }
  return thread.writer;
}
