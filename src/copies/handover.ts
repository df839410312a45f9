// The record that a parent leaves for each new worker: how the environment stood when the worker's
// copy was made. From it the worker can tell what it was given from what has gone stale.
import type { Worker } from 'node:worker_threads';
import { type Bytes, decode, encode } from '../base/bytes';
import { isMainThread } from '../runtime/module-load-list';
import { nodeThreads } from '../runtime/which';
import { copiesBinding } from './binding';
import { asCopied, type Contents, keyOf } from './contents';
import type { Given } from './followers';

export interface Handover {
  readonly real: Contents;
  /** Only if the parent's process.env differs from the real environment. */
  readonly parent?: {
    readonly held: Contents;
    /** The keys that it was given, and whether adding each could bring back something removed. */
    readonly given: Map<string, boolean>;
  };
}

type Serialized = [real: Bytes, held?: [string, [string, string]][], given?: [string, boolean][]];

const GATE = 'libc-env.handoverGate';
const storeKey = (threadId: number): string => `worker ${String(threadId)}`;

export function leaveHandover(
  worker: Worker,
  real: Bytes,
  held?: Contents,
  given: Given[] = [],
): void {
  const key = storeKey(worker.threadId);
  const record: Serialized = held
    ? [real, [...held], given.map(({ name, mayBeRemoved }) => [keyOf(name), mayBeRemoved])]
    : [real];
  copiesBinding.setForAllThreads(key, encode(JSON.stringify(record)));
  worker.once('exit', () => copiesBinding.setForAllThreads(key, undefined));
}

/** A worker runs as soon as it is made. One that `start` makes waits for its handover. */
export function withGate<T>(start: () => T): T {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  nodeThreads().setEnvironmentData(GATE, gate);
  try {
    return start();
  } finally {
    Atomics.store(gate, 0, 1);
    Atomics.notify(gate, 0);
  }
}

/** `undefined` on the main thread, and where the parent had not loaded this package. */
export function receivedHandover(): Handover | undefined {
  if (isMainThread()) return undefined;
  const gate = nodeThreads().getEnvironmentData(GATE) as Int32Array | undefined;
  if (gate) Atomics.wait(gate, 0, 0);
  const text = copiesBinding.getForAllThreads(storeKey(nodeThreads().threadId));
  if (typeof text !== 'string') return undefined;
  const [real, held, given] = JSON.parse(decode(text)) as Serialized;
  return { real: asCopied(real), parent: held && { held: new Map(held), given: new Map(given) } };
}
