// Node's own modules, each loaded on first use, as most programs never need them through us.
export function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= load();
    return loaded;
  };
}

/** Past a test's module mocks where the runtime allows; before Node 20.16 there is only `require`. */
export function builtin<T>(name: string, fallback: () => T): () => T {
  const runtime = process as { getBuiltinModule?(id: string): unknown };
  return lazy(() => (runtime.getBuiltinModule?.(`node:${name}`) as T | undefined) ?? fallback());
}

export const nodeBuffer = builtin('buffer', () => require('buffer') as typeof import('buffer'));
export const nodeFs = builtin('fs', () => require('node:fs') as typeof import('fs'));
export const nodeOs = builtin('os', () => require('node:os') as typeof import('os'));
export const nodeUtil = builtin('util', () => require('node:util') as typeof import('util'));
export const nodeVm = builtin('vm', () => require('node:vm') as typeof import('vm'));
