// Leaves a start record for each worker that this thread starts, also if it has not registered. It
// hears of them through diagnostics_channel, as loading worker_threads would double our load time.
import type { Worker } from 'node:worker_threads';
import { liveBlock } from '../core/snapshot';
import { isSurelyReal } from '../runtime/env-prototype';
import { runtimeEnv } from '../runtime/which';
import { contentsOf } from './contents';
import { currentOwnValues } from './find-own-values';
import { leaveStartRecord } from './start-record';

let callerLeavesRecord = false;

/** Starts a worker for which the caller will leave a start record, as it knows more than we do. */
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
    // The channel would end the process for an error. The worker can do without the record: it then
    // infers what it was given from the variables that the process was started with.
  }
}

export function watchForWorkers(): void {
  const channels = require('node:diagnostics_channel') as typeof import('node:diagnostics_channel');
  channels.subscribe('worker_threads', onWorker);
}
