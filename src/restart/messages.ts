// Messages from the parent that Node has read, and no listener has taken yet, as happens while an ES
// module's imports are loading. They go to the next run in a file.
import { binding } from '../addon/binding';
import { nodeFs, nodeOs, nodePath } from '../base/builtins';
import type { Bytes } from '../base/bytes';
import { internal, isMainThread } from '../base/runtime';

type Pending = [event: string, message: unknown, handle: unknown][];

const v8 = (): typeof import('node:v8') => require('node:v8') as typeof import('node:v8');

export const pending = (): Pending | undefined =>
  internal(process.channel, 'kPendingMessages') as Pending | undefined;

/** A descriptor of a nameless file with the messages that nobody has taken yet, or 0. */
export function saveMessages(): number {
  const messages = pending();
  if (!messages?.length) return 0;
  const folder = nodeFs().mkdtempSync(nodePath().join(nodeOs().tmpdir(), 'libc-env-'));
  try {
    const descriptor = nodeFs().openSync(nodePath().join(folder, 'messages'), 'w+');
    const bytes = v8().serialize(messages);
    // At a position, which leaves the next run's reading to start at 0.
    nodeFs().writeSync(descriptor, bytes, 0, bytes.length, 0);
    return descriptor;
  } finally {
    nodeFs().rmSync(folder, { recursive: true });
  }
}

export function restoreMessages(descriptor: number): void {
  if (!isMainThread() || binding.readNote('messages') !== undefined) return;
  binding.leaveNote('messages', '' as Bytes);
  const bytes = nodeFs().readFileSync(descriptor);
  pending()?.unshift(...(v8().deserialize(bytes) as Pending));
  nodeFs().closeSync(descriptor);
}
