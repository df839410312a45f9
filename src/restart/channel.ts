// The channel of `fork` and `cluster`. Node deletes the variables that announce it, and may have
// read messages from it while an ES module's imports were loading.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import { nodeFs, nodeOs, nodePath } from '../base/builtins';
import type { Bytes } from '../base/bytes';
import { deno, internal, isMainThread, isWindows } from '../base/runtime';
import type { Starting } from '../core/starting';
import { Refusal } from './refusal';

type Pending = [event: string, message: unknown, handle: unknown][];

const [FD, MODE, WORKER] = [
  'NODE_CHANNEL_FD',
  'NODE_CHANNEL_SERIALIZATION_MODE',
  'NODE_UNIQUE_ID',
] as [Bytes, Bytes, Bytes];
const v8 = (): typeof import('node:v8') => require('node:v8') as typeof import('node:v8');

const handle = (): unknown => internal(process, 'kChannelHandle');
const pending = (): Pending | undefined =>
  internal(process.channel, 'kPendingMessages') as Pending | undefined;

function deduced(name: Bytes): string | undefined {
  if (name === FD) return String((process.channel as unknown as { fd: number }).fd);
  if (name === MODE) return internal(handle(), 'kMessageBuffer') ? 'advanced' : 'json';
  return (require('node:cluster') as typeof import('node:cluster').default).worker?.id.toString();
}

/** The variables that announce the channel, its descriptor's first. None if there is no channel. */
export function channelVariables(starting: Starting | undefined): Change[] {
  if (!process.send) return [];
  if (!process.connected) throw new Refusal('the channel to the parent process has been closed');
  if (isWindows) throw new Refusal('on Windows a child cannot take over the channel of fork');
  if (
    (handle() as { buffering?: boolean } | undefined)?.buffering ||
    pending()?.some((each) => each[2])
  ) {
    throw new Refusal(
      'a handle or a part of a message has already arrived from the parent process',
    );
  }
  return [FD, MODE, WORKER].map((name) => ({
    name,
    value: (starting ? (starting.valueOf(name) ?? undefined) : deduced(name)) as Bytes | undefined,
  }));
}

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
  if (descriptor === 0 || !isMainThread() || binding.readNote('messages') !== undefined) return;
  binding.leaveNote('messages', '' as Bytes);
  const bytes = nodeFs().readFileSync(`/dev/fd/${String(descriptor)}`);
  pending()?.unshift(...(v8().deserialize(bytes) as Pending));
  // Deno's fs knows only the descriptors that it has opened itself.
  if (!deno) nodeFs().closeSync(descriptor);
}
