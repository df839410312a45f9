// Node's modules that only errors and rarer input need. Each would add to every user's load time.
export function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

export const nodeBuffer = lazy(() => require('node:buffer') as typeof import('node:buffer'));
export const nodeFs = lazy(() => require('node:fs') as typeof import('node:fs'));
export const nodeModule = lazy(() => require('node:module') as typeof import('node:module'));
export const nodeOs = lazy(() => require('node:os') as typeof import('node:os'));
export const nodePath = lazy(() => require('node:path') as typeof import('node:path'));
export const nodeThreads = lazy(
  () => require('node:worker_threads') as typeof import('node:worker_threads'),
);
export const nodeUtil = lazy(() => require('node:util') as typeof import('node:util'));
export const nodeVm = lazy(() => require('node:vm') as typeof import('node:vm'));
