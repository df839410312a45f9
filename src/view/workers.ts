// Wraps Worker, so that each new worker gets an `env` option. Without one, Node lists the real names
// and then fetches each, and the process dies if another thread has deleted one in between.
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { isSandbox } from '../base/platform';
import { asCopied, keyOf } from '../copies/contents';
import { givenNow } from '../copies/given';
import { leaveHandover, withGate } from '../copies/handover';
import { liveBlock } from '../core/snapshot';
import { isSurelyReal } from '../runtime/env-prototype';
import { libraryOutsideSandbox } from '../runtime/main-module';
import { isBun, nodeThreads, runtimeEnv, thisProcess } from '../runtime/which';
import { cloningViews, letItCloneViews, wrapOnce } from './cloning';
import { viewOf } from './view';

// Given an `env` option, Node takes the worker's flags from the NODE_OPTIONS in it, and no longer from
// its parent. The two agree only while that variable is as it was.
let firstNodeOptions: { value: unknown } | undefined;

function startWorker(args: unknown[], construct: (args: unknown[]) => Worker): Worker {
  const [file, options = {}] = args as [unknown, WorkerOptions | null | undefined];
  const env = (viewOf(thisProcess.env) ?? viewOf(runtimeEnv()))?.env ?? runtimeEnv();
  // Outside Jest's sandbox there may be no view. Node's copying of a copy is safe.
  if (options === null || !(viewOf(env) ?? isSurelyReal(env))) return construct(args);

  const [given, real] = [givenNow(env), liveBlock()];
  const shown = asCopied(real);
  for (const { name, value } of given) {
    if (value === undefined) shown.delete(keyOf(name));
    else shown.set(keyOf(name), [name, value]);
  }
  const fillsIn =
    options.env === env ||
    ((options.env ?? null) === null && env.NODE_OPTIONS === firstNodeOptions?.value);
  const filledIn = { __proto__: options, ...options, env: Object.fromEntries(shown.values()) };
  return withGate(() => {
    let worker;
    try {
      worker = construct(fillsIn ? [file, filledIn] : args);
    } catch (error) {
      // Node refuses some flags in an `env` option that it lets a worker inherit.
      if (!fillsIn || (error as NodeJS.ErrnoException).code !== 'ERR_WORKER_INVALID_EXEC_ARGV')
        throw error;
      worker = construct(args);
    }
    leaveHandover(worker, real, given.length > 0 ? shown : undefined, given);
    return worker;
  });
}

export function wrapWorkerThreads(): void {
  if (isSandbox) {
    (libraryOutsideSandbox() as { wrapWorkerThreads(): void } | undefined)?.wrapWorkerThreads();
    return;
  }
  const threads = nodeThreads();
  firstNodeOptions ??= { value: thisProcess.env.NODE_OPTIONS };
  // On Node, `workerData` and `worker.postMessage` go through this method too.
  letItCloneViews(threads.MessagePort.prototype, 'postMessage');
  if (isBun) letItCloneViews(threads.Worker.prototype, 'postMessage');
  wrapOnce(threads, 'Worker', {
    construct: (Original, args, newTarget) =>
      startWorker(args, (all) =>
        cloningViews(all, (each) => Reflect.construct(Original, each, newTarget) as Worker),
      ),
  });
}
