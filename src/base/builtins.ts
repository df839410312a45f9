// Node's modules that only errors and rarer input need. Each would add to every user's load time.
function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

export const nodeBuffer = lazy(() => require('node:buffer') as typeof import('node:buffer'));
export const nodeOs = lazy(() => require('node:os') as typeof import('node:os'));
export const nodeUtil = lazy(() => require('node:util') as typeof import('node:util'));
export const nodeVm = lazy(() => require('node:vm') as typeof import('node:vm'));
