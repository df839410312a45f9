// The way to the addon's stacks of layers, which scopes and checkpoints are made of.
import { thisThread, type Writer } from '../addon/writer';

let isWorker = (): boolean => false;

/** The core cannot tell threads apart by itself, as that takes a private part of the runtime. */
export function tellWorkersBy(test: () => boolean): void {
  isWorker = test;
}

/** For whoever is about to add a layer. */
export function stacks(): Writer {
  const thread = thisThread();
  if (!thread.usesStacks) {
    // The main thread's stay, for what native code reads as the process exits.
    if (isWorker()) thread.writer.endScopesWithThread();
    thread.usesStacks = true;
  }
  return thread.writer;
}
