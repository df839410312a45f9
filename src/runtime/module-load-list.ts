// Node's `process.moduleLoadList`. Loading worker_threads takes milliseconds, and the list shows
// for free that a thread cannot be a worker. Where it is missing, we load that module and ask.
import { lazy } from '../base/builtins';
import { nodeThreads, thisProcess } from './which';

export const isMainThread = lazy((): boolean => {
  const { moduleLoadList = [] } = thisProcess as { moduleLoadList?: string[] };
  const hasNoWorkers =
    moduleLoadList.length > 0 && !moduleLoadList.includes('NativeModule internal/worker');
  return hasNoWorkers || nodeThreads().isMainThread;
});
