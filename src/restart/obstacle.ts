import { binding } from '../addon/binding';
import { isMainThread, isPermitted, isSandbox, vitestState } from '../base/runtime';

const MOST_RESTARTS = 8;

/** Why this program cannot restart now, if so. `restarts` is the note's list with this one added. */
export function obstacle(restarts: number[]): string | undefined {
  if (isSandbox || vitestState() || /^[^\0]*bun\0test\0/.test(binding.launchArguments())) {
    return 'this is a test sandbox; set it before the runner starts';
  }
  if (!isMainThread()) return 'this is a worker; call it on the main thread';
  if (binding.isSecureExecution()) return 'the process is in secure execution';
  if (!isPermitted('child')) return 'the permission model needs --allow-child-process';
  const calls = restarts.filter((_, index) => index % 2 === 0);
  if (new Set(calls).size < calls.length) return 'the value differs again after the restart';
  if (calls.length > MOST_RESTARTS) return 'the program has restarted too often';
  return undefined;
}
