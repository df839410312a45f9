// Moves Date after a write of TZ, in the runtimes where the addon cannot do that itself.
import { binding } from '../addon/binding';
import type { Bytes } from '../base/bytes';
import { isWindows } from '../base/platform';
import type { Cause } from '../core/hook';
import { identity } from '../core/identity';
import { readText } from '../core/read';
import { setBunTimeZone } from '../runtime/bun-jsc';
import { deno, isBun, runtimeEnv } from '../runtime/which';

const TZ = 'TZ' as Bytes;

// On Windows, ICU detects the system's zone whatever TZ says, and only Node can tell it better.
export const zoneNeedsTelling = !binding.resetsDates || isWindows;

// Each runtime moves Date on its own writes of TZ, though in a worker not through process.env.
function tellRuntime(zone: string | undefined): void {
  if (deno) {
    if (zone === undefined) deno.env.delete(TZ);
    else deno.env.set(TZ, zone);
  } else if (isBun) {
    setBunTimeZone(zone ?? '');
  } else if (zone !== undefined) {
    Reflect.set(runtimeEnv(), TZ, zone);
  } else if (!binding.resetsDates) {
    Reflect.deleteProperty(runtimeEnv(), TZ);
  }
}

let lastZone = zoneNeedsTelling ? readText(TZ) : undefined;

export function followZone(names: readonly Bytes[], cause: Cause): void {
  const isNamed = names.some((name) => name.length === TZ.length && identity(name) === TZ);
  const mayBeCleared = cause === 'replace' && lastZone !== undefined;
  if (!isNamed && !mayBeCleared) return;
  lastZone = readText(TZ);
  tellRuntime(lastZone);
}

/** Returns a function that puts the zone of Date back, in the runtimes where the addon does not. */
export function saveZone(): () => void {
  if (isBun) {
    // Not by TZ, as `bun test` chooses a zone without setting that.
    const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
    return () => {
      setBunTimeZone(timeZone);
    };
  }
  return () => {
    // Even if TZ is as it was: native code may have put it back without telling Date.
    if (!binding.resetsDates) followZone([TZ], 'scope');
  };
}
