// Gives access to Node's built-in modules. Each is loaded on first use, to keep libc-env quick to
// load: most programs never reach the code that needs them.
export function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= load();
    return loaded;
  };
}

/**
 * Returns a lazy getter for a built-in module. It prefers `process.getBuiltinModule`, which a
 * test's module mocks do not affect. Before Node 20.16 that does not exist, and `fallback` is used.
 */
export function builtin<T>(name: string, fallback: () => T): () => T {
  const runtime = process as { getBuiltinModule?(id: string): unknown };
  return lazy(() => (runtime.getBuiltinModule?.(`node:${name}`) as T | undefined) ?? fallback());
}

export const nodeBuffer = builtin('buffer', () => require('buffer') as typeof import('buffer'));
export const nodeFs = builtin('fs', () => require('node:fs') as typeof import('fs'));
export const nodeOs = builtin('os', () => require('node:os') as typeof import('os'));
export const nodeUtil = builtin('util', () => require('node:util') as typeof import('util'));
export const nodeVm = builtin('vm', () => require('node:vm') as typeof import('vm'));
