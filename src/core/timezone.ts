import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { deno, isBun, isWindows, threadProcess } from '../base/runtime';
import { sharedInThread } from '../base/shared';
import { readText } from './read';

export const TZ = 'TZ' as Bytes;

const envAtLoad = process.env;
const kept = sharedInThread('runtimeEnv', '{}') as () => { env?: NodeJS.ProcessEnv };

/**
 * The runtime's own `process.env`: not Jest's copy, nor what a program has put in its place. Whoever
 * is about to replace it calls this first, so that later copies of the package find it too.
 */
export function runtimeEnv(): NodeJS.ProcessEnv {
  return (kept().env ??= threadProcess() === process ? envAtLoad : threadProcess().env);
}

// Each runtime moves Date on its own writes of TZ, though in a worker not through process.env.
function tellRuntime(zone: string | undefined): void {
  if (deno) {
    if (zone === undefined) deno.env.delete(TZ);
    else deno.env.set(TZ, zone);
    return;
  }
  if (zone === undefined) Reflect.deleteProperty(runtimeEnv(), TZ);
  else Reflect.set(runtimeEnv(), TZ, zone);

  if (!isBun) return;
  try {
    // Not `require`: bundlers would try to resolve the name.
    const engine = process.getBuiltinModule('bun:jsc') as { setTimeZone(zone: string): void };
    engine.setTimeZone(zone ?? '');
  } catch {
    // A zone that Bun does not know leaves Date as it was, as with its own process.env.
  }
}

/** Whether the addon's own part of a write of `TZ` may leave `Date` behind. */
export const datesNeedTelling = !binding.resetsDates || isWindows;

/** Finishes a write of `TZ` where `datesNeedTelling`. */
export function tellDates(): void {
  const zone = readText(TZ);
  // On Windows, ICU detects the system's zone whatever TZ says, and only Node can tell it better.
  if (!binding.resetsDates || zone !== undefined) tellRuntime(zone);
}
