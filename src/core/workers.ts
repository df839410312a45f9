// Hears of each `new Worker`, before the parent runs on, and leaves it a handover. Loading
// worker_threads for setEnvironmentData would double our load time; this channel costs little.
import type { Worker } from 'node:worker_threads';
import { isSandbox, ownFile, threadProcess } from '../base/runtime';

function onWorker(message: unknown): void {
  try {
    (require('./parent') as typeof import('./parent')).handOver(
      (message as { worker: Worker }).worker,
    );
  } catch {
    // An error here would end the process. The worker then judges without a handover.
  }
}

// The channel outlives a sandbox, whose code must not run once it is torn down. So a copy of this
// file outside the sandbox listens instead.
function loadOutsideSandbox(file: string): void {
  try {
    const outer = threadProcess() as Partial<NodeJS.Process>;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Node before 20.16 has only this
    const Module = outer.getBuiltinModule?.('node:module') ?? outer.mainModule?.constructor;
    (Module as typeof import('node:module')).createRequire(file)(file);
  } catch {
    // Workers then judge without a handover, which is no reason to fail a test.
  }
}

export function watchForWorkers(): void {
  const channels = require('node:diagnostics_channel') as typeof import('node:diagnostics_channel');
  if (!isSandbox) channels.subscribe('worker_threads', onWorker);
  else if (ownFile) loadOutsideSandbox(ownFile);
}
