// Writes and reads the marker: the environment variable through which a program that restarts
// informs its next run. The value is three numbers, separated by spaces:
//
// - which call of `restartWith` or `restartFor` caused the restart, counting from 1;
// - the ID of the process that restarted;
// - the descriptor of a file of undelivered IPC messages (see messages.ts), or 0.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { isWindows } from '../base/platform';
import { sharedInThread } from '../base/shared';
import { remove } from '../core/write';
import { isMainThread } from '../runtime/which';
import { restoreMessages } from './messages';

const MARKER = 'LIBC_ENV_RESTARTED' as Bytes;

/**
 * How many calls of `restartWith` and `restartFor` this run has made, and the number of the call
 * that restarted the previous run (0 if none did). Dependencies may each have their own installed
 * copy of libc-env, so the count is shared between those copies.
 */
export const thisRun = sharedInThread('restarting', () => ({
  calls: 0,
  restartedBy: Number(binding.getForAllThreads(MARKER) ?? 0),
}));

export function marker(call: number, messages: number): Change {
  return { name: MARKER, value: [call, process.pid, messages].join(' ') as Bytes };
}

/** Removes the marker from the environment and, if it was meant for this process, applies it. */
export function takeMarker(): void {
  const value = binding.get(MARKER);
  if (typeof value !== 'string' || !isMainThread()) return;
  remove(MARKER);
  const [call, pid, messages] = value.split(' ');
  // A child process that was spawned before libc-env removed the marker inherits it, and must
  // ignore it. A real restart keeps the process ID or, on Windows, runs as a direct child.
  const isForThisProcess = Number(pid) === (isWindows ? process.ppid : process.pid);
  if (!isForThisProcess || binding.isSecureExecution()) return;
  const restartedBy = Number(call);
  binding.setForAllThreads(MARKER, String(restartedBy) as Bytes);
  thisRun().restartedBy = restartedBy;
  if (Number(messages) > 0) restoreMessages(Number(messages));
}
