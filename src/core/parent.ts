// A thread's part when it starts a worker. Loaded on demand.
import type { Worker } from 'node:worker_threads';
import { contentsOf, keyOf } from './copy';
import { givenNow } from './given';
import { dropHandover, leaveHandover, type Parent } from './handover';
import { isSurelyReal } from './listeners';
import { runtimeEnv } from './timezone';

function describeThisThread(): Parent | undefined {
  const copy = runtimeEnv();
  if (isSurelyReal(copy)) return undefined;
  const given = givenNow(copy);
  return {
    held: contentsOf(copy),
    given: new Map(given.map(({ name, mayBeRemoved }) => [keyOf(name), mayBeRemoved])),
  };
}

export function handOver(worker: Worker): void {
  const { threadId } = worker;
  leaveHandover(threadId, describeThisThread());
  worker.once('exit', () => {
    dropHandover(threadId);
  });
}
