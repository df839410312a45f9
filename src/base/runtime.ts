// Which runtime and OS this is.
import { nodeVm } from './builtins';

// Not process.platform, which tests like to stub.
export const isWindows = /^(?:[a-z]:|\\\\)/i.test(process.execPath);

export const isBun = 'bun' in process.versions;

interface DenoGlobal {
  env: { set(name: string, value: string): void; delete(name: string): void };
}

export const deno = (globalThis as { Deno?: DenoGlobal }).Deno;

/** Evaluates `source` outside any test sandbox, so that the result keeps none alive. */
export function outsideSandbox(source: string): unknown {
  return nodeVm().runInThisContext(source);
}

/** The runtime's own `process`, of which Jest hands out copies. */
export function threadProcess(): NodeJS.Process {
  return outsideSandbox('process') as NodeJS.Process;
}
