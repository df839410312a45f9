// Finds out whether this is the main thread without loading `worker_threads`, which takes
// milliseconds. Every worker has loaded Node's `internal/worker` module, so a thread whose
// undocumented `process.moduleLoadList` lacks that module is the main thread. Otherwise, or if the
// list is missing, `worker_threads` is loaded and asked.
import { lazy } from '../base/builtins';
import { nodeThreads, thisProcess } from './which';

export const isMainThread = lazy((): boolean => {
  const { moduleLoadList = [] } = thisProcess as { moduleLoadList?: string[] };
  const hasNoWorkers =
    moduleLoadList.length > 0 && !moduleLoadList.includes('NativeModule internal/worker');
  return hasNoWorkers || nodeThreads().isMainThread;
});
