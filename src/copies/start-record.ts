// The record that a parent leaves for each new worker: how the environment stood when the worker's
// copy was made. From it the worker can tell what it was given from what has gone stale.
import type { Worker } from 'node:worker_threads';
import { binding } from '../addon/binding';
import { type Bytes, decode, encode } from '../base/bytes';
import { isMainThread } from '../runtime/module-load-list';
import { nodeThreads } from '../runtime/which';
import { asCopied, type Contents, keyOf } from './contents';
import type { OwnValue } from './own-value';
import { waitForWritePause } from './write-pause';

export interface StartRecord {
  readonly real: Contents;
  /** Only if a getter among the worker's options wrote: the copy may then be of either moment. */
  readonly realAfterwards?: Contents;
  /** Only if it shares its parent's runtime's copy: the time of the start, by the runtime's copy's clock. */
  readonly sharedSince?: number;
  /** Only if the parent's process.env differs from the real environment. */
  readonly parent?: {
    /** What its process.env showed. */
    readonly copied: Contents;
    /** The keys of its own values, each with its `couldUndoRemoval`. */
    readonly ownValues: Map<string, boolean>;
  };
}

/** What the parent knows as it starts a worker. */
export interface WorkerStart {
  readonly real: Bytes;
  readonly realAfterwards?: Bytes;
  readonly sharedSince?: number;
  readonly parent?: { readonly copied: Contents; readonly ownValues: OwnValue[] };
}

// Other versions of the package read these too, so new items go last.
type Serialized = [
  real: Bytes,
  copied?: [string, [string, string]][] | null,
  ownValues?: [string, boolean][] | null,
  realAfterwards?: Bytes | null,
  sharedSince?: number | null,
];

const recordKey = (threadId: number): string => `worker ${String(threadId)}`;

/** The workers for which this thread has left a record, by the record's key. */
const recordedWorkers = new Map<string, WeakRef<Worker>>();

function removeRecord(key: string): void {
  binding.setForAllThreads(key, undefined);
  recordedWorkers.delete(key);
}

/** A program may remove our `exit` listener, but Node still sets `threadId` to -1 at the end. */
function removeRecordsOfEndedWorkers(): void {
  for (const [key, worker] of recordedWorkers) {
    if ((worker.deref()?.threadId ?? -1) === -1) removeRecord(key);
  }
}

export function leaveStartRecord(worker: Worker, start: WorkerStart): void {
  removeRecordsOfEndedWorkers();
  const { real, realAfterwards, parent, sharedSince } = start;
  const key = recordKey(worker.threadId);
  const record: Serialized = [
    real,
    parent && [...parent.copied],
    parent?.ownValues.map(({ name, couldUndoRemoval }) => [keyOf(name), couldUndoRemoval]),
    realAfterwards === real ? undefined : realAfterwards,
    sharedSince,
  ];
  binding.setForAllThreads(key, encode(JSON.stringify(record)));
  recordedWorkers.set(key, new WeakRef(worker));
  worker.once('exit', () => {
    removeRecord(key);
  });
}

/** `undefined` on the main thread, and where the parent had not loaded this package. */
export function receivedStartRecord(): StartRecord | undefined {
  if (isMainThread()) return undefined;
  // A worker runs as soon as it is made, while its parent leaves the record at the end of its write pause.
  waitForWritePause();
  const text = binding.getForAllThreads(recordKey(nodeThreads().threadId));
  if (typeof text !== 'string') return undefined;
  const [real, copied, ownValues, realAfterwards, sharedSince] = JSON.parse(
    decode(text),
  ) as Serialized;
  return {
    real: asCopied(real),
    realAfterwards: typeof realAfterwards === 'string' ? asCopied(realAfterwards) : undefined,
    sharedSince: sharedSince ?? undefined,
    parent: copied ? { copied: new Map(copied), ownValues: new Map(ownValues) } : undefined,
  };
}
