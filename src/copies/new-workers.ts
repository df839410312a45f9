// Leaves a start record (see start-record.ts) for each worker that this thread starts, even if the
// thread has only imported libc-env and has not registered.
//
// New workers are reported by diagnostics_channel. Wrapping `Worker` would mean loading
// node:worker_threads, which would double the time that libc-env takes to load.
import type { Worker } from 'node:worker_threads';
import { liveBlock } from '../core/snapshot';
import { isSurelyReal } from '../runtime/env-prototype';
import { runtimeEnv } from '../runtime/which';
import { contentsOf } from './contents';
import { currentOwnValues } from './find-own-values';
import { leaveStartRecord } from './start-record';

let callerLeavesRecord = false;

/**
 * Calls `construct` without leaving a start record for the worker. This is for the wrapper in
 * view/workers.ts, which sees the worker's options and so can leave a more exact record itself.
 */
export function withoutAutomaticRecord(construct: () => Worker): Worker {
  const before = callerLeavesRecord;
  callerLeavesRecord = true;
  try {
    return construct();
  } finally {
    callerLeavesRecord = before;
  }
}

function onWorker(message: unknown): void {
  if (callerLeavesRecord) return;
  try {
    const { worker } = message as { worker: Worker };
    const copy = runtimeEnv();
    const parent = isSurelyReal(copy)
      ? undefined
      : { ownValues: currentOwnValues(copy), copied: contentsOf(copy) };
    leaveStartRecord(worker, { real: liveBlock(), parent });
  } catch {
    // An error thrown by a channel's subscriber becomes an uncaught exception. The worker can do
    // without the record: it then infers its own values from the variables that the process started
    // with.
  }
}

export function watchForWorkers(): void {
  const channels = require('node:diagnostics_channel') as typeof import('node:diagnostics_channel');
  channels.subscribe('worker_threads', onWorker);
}
