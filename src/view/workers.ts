// Wraps Worker, so that no other thread writes while the runtime copies the environment. Node lists
// the real names and then fetches each, and the process dies if one has gone in between.
//
// The arguments stay the caller's own. Given an `env` option, Node would parse the worker's flags
// anew, from the NODE_OPTIONS in it, and the worker would no longer inherit its parent's.
import type { Worker } from 'node:worker_threads';
import { type Bytes, decode, decodeLossily, isAscii } from '../base/bytes';
import { isSandbox } from '../base/platform';
import { copiesBinding } from '../copies/binding';
import { contentsOf, type Copy } from '../copies/contents';
import { currentOwnValues } from '../copies/find-own-values';
import { withoutAutomaticRecord } from '../copies/new-workers';
import { observerOf } from '../copies/observers';
import type { OwnValue } from '../copies/own-value';
import { fillCopy } from '../copies/runtime-copy';
import { leaveStartRecord } from '../copies/start-record';
import { withWritesPaused } from '../copies/write-pause';
import { liveBlock, rawVariables } from '../core/snapshot';
import { runWith } from '../env/scopes';
import { isSurelyReal } from '../runtime/env-prototype';
import { libraryOutsideSandbox } from '../runtime/main-module';
import { isBun, nodeThreads, runtimeEnv, thisProcess } from '../runtime/which';
import { attachViewKeepingReal } from './wrap-copy';
import { cloningViews, letItCloneViews } from './cloning';
import { viewOf } from './view';
import { wrapOnce } from './wrap-once';

type Construct = () => Worker;

/**
 * Node garbles a name that is not UTF-8 as it lists it, and then dies as it finds no such variable.
 * So for that moment there is one.
 */
function withGarbledNames(real: Bytes, construct: Construct): Worker {
  if (isAscii(real)) return construct();
  const variables = [...rawVariables(real).values()];
  const garbled = variables
    .filter(({ name }) => decodeLossily(name) !== decode(name))
    .map(({ name, value }) => [decodeLossily(name), decode(value)]);
  return runWith(garbled, () => ({ worker: construct() })).worker;
}

/** The runtime copies its own runtime's copy, which a view of another object does not keep in sync. */
function withRuntimeCopyShowing(env: Copy, construct: Construct): Worker {
  const runtimeCopy = runtimeEnv();
  if (viewOf(runtimeCopy) === viewOf(env)) return construct();
  const shown = contentsOf(env);
  const original = contentsOf(runtimeCopy);
  try {
    fillCopy(runtimeCopy, shown);
    return construct();
  } finally {
    fillCopy(runtimeCopy, original);
  }
}

/** To share its runtime's copy, Bun makes a new one and assigns that to process.env, over our view. */
function wrapNewRuntimeCopy(ownValues: OwnValue[]): void {
  thisProcess.env = attachViewKeepingReal(runtimeEnv(), ownValues).env;
}

/** It calls no getter, as the runtime will. */
function asksToShare(options: unknown): boolean {
  const property = Object.getOwnPropertyDescriptor(options ?? {}, 'env');
  return property?.value === nodeThreads().SHARE_ENV;
}

function startWorker(options: unknown, construct: Construct): Worker {
  const runtimeCopy = runtimeEnv();
  const env = (viewOf(thisProcess.env) ?? viewOf(runtimeCopy))?.env ?? runtimeCopy;
  // Outside Jest's sandbox there may be no view. The runtime's copying of a copy is safe.
  if (!viewOf(env) && !isSurelyReal(env)) return construct();

  const ownValues = currentOwnValues(env);
  const real = liveBlock();
  const parent = ownValues.length > 0 ? { ownValues, copied: contentsOf(env) } : undefined;
  const sharedSince = asksToShare(options) ? copiesBinding.runtimeCopyClock() : undefined;
  const copiesReal = observerOf(runtimeCopy) === null;
  const worker = withoutAutomaticRecord(() =>
    copiesReal ? withGarbledNames(real, construct) : withRuntimeCopyShowing(env, construct),
  );
  if (runtimeEnv() !== runtimeCopy) wrapNewRuntimeCopy(ownValues);
  leaveStartRecord(worker, { real, realAfterwards: liveBlock(), parent, sharedSince });
  return worker;
}

export function wrapWorkerThreads(): void {
  if (isSandbox) {
    (libraryOutsideSandbox() as { wrapWorkerThreads(): void } | undefined)?.wrapWorkerThreads();
    return;
  }
  const threads = nodeThreads();
  // On Node, `workerData` and `worker.postMessage` go through this method too.
  letItCloneViews(threads.MessagePort.prototype, 'postMessage');
  if (isBun) letItCloneViews(threads.Worker.prototype, 'postMessage');
  wrapOnce(threads, 'Worker', {
    construct(Original, args, newTarget) {
      const construct = (): Worker =>
        cloningViews(args, (each) => Reflect.construct(Original, each, newTarget) as Worker);
      return withWritesPaused(() => startWorker(args[1], construct));
    },
  });
}
