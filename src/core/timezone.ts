import { binding, isWindows } from '../addon/binding';
import { nodeVm } from '../base/builtins';
import type { Bytes } from '../base/bytes';
import { readText } from './read';

export const TZ = 'TZ' as Bytes;

/** Under this key, a registered view gives the `process.env` that it replaced. */
export const REPLACED_ENV = Symbol.for('libc-env.replacedEnv');

const envAtLoad = process.env;

// The runtime's own object: not Jest's copy, nor a view, nor what a program has put in its place.
function runtimeEnv(): NodeJS.ProcessEnv {
  const outer = nodeVm().runInThisContext('process') as NodeJS.Process;
  const env = outer === process ? envAtLoad : outer.env;
  return (Reflect.get(env, REPLACED_ENV) as NodeJS.ProcessEnv | undefined) ?? env;
}

interface DenoGlobal {
  env: { set(name: string, value: string): void; delete(name: string): void };
}

// Each runtime moves Date on its own writes of TZ, though in a worker not through process.env.
function tellRuntime(zone: string | undefined): void {
  const { Deno } = globalThis as { Deno?: DenoGlobal };
  if (Deno) {
    if (zone === undefined) Deno.env.delete(TZ);
    else Deno.env.set(TZ, zone);
    return;
  }
  if (zone === undefined) delete runtimeEnv().TZ;
  else runtimeEnv().TZ = zone;

  if (!process.versions.bun) return;
  try {
    (require('bun:jsc') as { setTimeZone(zone: string): void }).setTimeZone(zone ?? '');
  } catch {
    // A zone that Bun does not know leaves Date as it was, as with its own process.env.
  }
}

/** Makes libc, and this thread's `Date` and `Intl`, follow `TZ` as it is now. */
export function followTimeZone(): void {
  const zone = readText(TZ);
  // On Windows, ICU detects the system's zone whatever TZ says, and only Node can tell it better.
  const detectable = !isWindows || zone === undefined;
  if (!binding.reloadTimeZone(detectable) || !detectable) tellRuntime(zone);
}
