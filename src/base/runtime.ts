// Which runtime and OS this is.
import { lazy, nodeThreads, nodeVm } from './builtins';

// Not process.platform, which tests like to stub.
export const isWindows = /^(?:[a-z]:|\\\\)/i.test(process.execPath);

export const isBun = 'bun' in process.versions;

interface DenoGlobal {
  env: { set(name: string, value: string): void; delete(name: string): void };
}

export const deno = (globalThis as { Deno?: DenoGlobal }).Deno;

/** Whether this code runs in a context of its own, as a test file does under Jest. */
export const isSandbox = !(Buffer instanceof Function);

/** This file, unless a bundler has made it a part of another. */
export const ownFile =
  (require as Partial<NodeJS.Require>).cache?.[__filename] === module ? __filename : undefined;

export const isMainThread = lazy((): boolean => {
  // Asking takes milliseconds, and a Node that has not loaded this cannot be in a worker.
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  const hasNoWorkers =
    moduleLoadList.length > 0 && !moduleLoadList.includes('NativeModule internal/worker');
  return hasNoWorkers || nodeThreads().isMainThread;
});

/** Whether Node's permission model, if it is on, grants all of this scope. */
export function isPermitted(scope: string): boolean {
  const { permission } = process as { permission?: { has(scope: string): boolean } };
  return permission?.has(scope) ?? true;
}

/** Vitest's state in the thread or process that runs a test file. */
export function vitestState(): { metaEnv?: object } | undefined {
  return (globalThis as { __vitest_worker__?: { metaEnv?: object } }).__vitest_worker__;
}

/** Evaluates `source` outside any test sandbox, so that the result keeps none alive. */
export function outsideSandbox(source: string): unknown {
  return nodeVm().runInThisContext(source);
}

/** The runtime's own `process`, of which Jest hands out copies. */
export function threadProcess(): NodeJS.Process {
  return outsideSandbox('process') as NodeJS.Process;
}

/** One of the runtime's private properties, by the description of its symbol. */
export function internal(owner: unknown, description: string): unknown {
  const key = Object.getOwnPropertySymbols(owner ?? {}).find(
    (each) => each.description === description,
  );
  return key && Reflect.get(owner as object, key);
}
