// Hears of each `new Worker`, before the parent runs on, and leaves it a handover. Loading
// worker_threads for setEnvironmentData would double our load time; this channel costs little.
import type { Worker } from 'node:worker_threads';
import { isSandbox, outsideSandbox } from '../base/runtime';
import { contentsOf, keyOf } from './copy';
import { givenValues } from './given';
import { dropHandover, leaveHandover, type Parent } from './handover';
import { isSurelyReal, listeners } from './listeners';
import { runtimeEnv } from './timezone';

type Subscriber = (message: unknown) => void;

function describeThisThread(): Parent | undefined {
  const copy = runtimeEnv();
  if (isSurelyReal(copy)) return undefined;
  const given = listeners().get(copy)?.givenValues?.() ?? givenValues(copy);
  return {
    held: contentsOf(copy),
    given: new Map(given.map(({ name, mayBeRemoved }) => [keyOf(name), mayBeRemoved])),
  };
}

const onWorker: Subscriber = (message) => {
  try {
    const { worker } = message as { worker: Worker };
    const { threadId } = worker;
    leaveHandover(threadId, describeThisThread());
    worker.once('exit', () => {
      dropHandover(threadId);
    });
  } catch {
    // An error here would end the process. The worker then judges without a handover.
  }
};

// The channel outlives a sandbox, and must not keep it alive.
const WEAKLY =
  '((subscriber) => ((ref) => (message) => ref.deref()?.(message))(new WeakRef(subscriber)))';

export function watchForWorkers(): void {
  const channels = require('node:diagnostics_channel') as typeof import('node:diagnostics_channel');
  const weakly = isSandbox && (outsideSandbox(WEAKLY) as (subscriber: Subscriber) => Subscriber);
  channels.subscribe('worker_threads', weakly ? weakly(onWorker) : onWorker);
}
