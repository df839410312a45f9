// Node's modules that only errors and rarer input need. Each would add to every user's load time.
export function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

/** Past a test's module mocks where the runtime allows; before Node 20.16 there is only `require`. */
function builtin<T>(name: string, fallback: () => T): () => T {
  return lazy(
    () =>
      ((process as Partial<NodeJS.Process>).getBuiltinModule?.(`node:${name}`) as T | undefined) ??
      fallback(),
  );
}

export const nodeBuffer = builtin(
  'buffer',
  () => require('node:buffer') as typeof import('node:buffer'),
);
export const nodeFs = builtin('fs', () => require('node:fs') as typeof import('node:fs'));
export const nodeModule = builtin(
  'module',
  () => require('node:module') as typeof import('node:module'),
);
export const nodeOs = builtin('os', () => require('node:os') as typeof import('node:os'));
export const nodePath = builtin('path', () => require('node:path') as typeof import('node:path'));
export const nodeThreads = builtin(
  'worker_threads',
  () => require('node:worker_threads') as typeof import('node:worker_threads'),
);
export const nodeUtil = builtin('util', () => require('node:util') as typeof import('node:util'));
export const nodeVm = builtin('vm', () => require('node:vm') as typeof import('node:vm'));
