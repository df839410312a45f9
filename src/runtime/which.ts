// Which runtime this is, and its own objects that a sandbox or a program may have replaced.
import { builtin } from '../base/builtins';
import { isSandbox } from '../base/platform';
import { outerGlobal, sharedInThread } from '../base/shared';

export const isBun = 'bun' in process.versions;
export const isElectron = 'electron' in process.versions;

interface DenoGlobal {
  env: { set(name: string, value: string): void; delete(name: string): void };
}

const bun = isBun ? (globalThis as { Bun?: { env: NodeJS.ProcessEnv } }).Bun : undefined;
export const deno = (globalThis as { Deno?: DenoGlobal }).Deno;

export const nodeModule = builtin(
  'module',
  () => require('node:module') as typeof import('module'),
);
export const nodeThreads = builtin(
  'worker_threads',
  () => require('node:worker_threads') as typeof import('worker_threads'),
);

/** The one that this code was loaded with. A test may stub the global, which is also slow to get. */
export const thisProcess = process;

const envAtLoad = process.env;
const first = sharedInThread<{ env?: NodeJS.ProcessEnv }>('runtimeEnv', () => ({}));

/**
 * The runtime's own `process.env`: not Jest's copy, nor what a program has put in its place. Whoever
 * is about to replace it calls this first, so that later copies of the package find it too.
 */
export function runtimeEnv(): NodeJS.ProcessEnv {
  // Bun makes a new one when a thread first shares its own with a worker.
  if (bun) return bun.env;
  const shared = first();
  shared.env ??= isSandbox ? outerGlobal().process.env : envAtLoad;
  return shared.env;
}
