// The variable by which a run tells the next which call restarted, counting from 1. After the count
// come the process's ID, and the descriptor of a file of messages or 0.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { isWindows } from '../base/platform';
import { sharedInThread } from '../base/shared';
import { remove } from '../core/write';
import { isMainThread } from '../runtime/module-load-list';
import { restoreMessages } from './messages';

const MARKER = 'LIBC_ENV_RESTARTED' as Bytes;

/** Each library may have a copy of the package of its own, and all calls count together. */
export const thisRun = sharedInThread('restarting', () => ({
  calls: 0,
  restartedBy: Number(binding.getForAllThreads(MARKER) ?? 0),
}));

export function marker(call: number, messages: number): Change {
  return { name: MARKER, value: [call, process.pid, messages].join(' ') as Bytes };
}

export function takeMarker(): void {
  const value = binding.get(MARKER);
  if (typeof value !== 'string' || !isMainThread()) return;
  remove(MARKER);
  const [call = '', pid, messages] = value.split(' ');
  // A child that was started before we loaded has inherited a marker that is not for it.
  const isOurs = Number(pid) === (isWindows ? process.ppid : process.pid);
  if (!isOurs || binding.isSecureExecution()) return;
  binding.setForAllThreads(MARKER, call as Bytes);
  thisRun().restartedBy = Number(call);
  if (Number(messages) > 0) restoreMessages(Number(messages));
}
