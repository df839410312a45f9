// The channel of `fork` and `cluster`. Node deletes the variables that announce it.
import type { Change } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { deno, internal, isWindows } from '../base/runtime';
import type { Starting } from '../core/starting';
import { pending } from './messages';
import { Refusal } from './refusal';

const [FD, MODE, WORKER] = [
  'NODE_CHANNEL_FD',
  'NODE_CHANNEL_SERIALIZATION_MODE',
  'NODE_UNIQUE_ID',
] as [Bytes, Bytes, Bytes];

const handle = (): unknown => internal(process, 'kChannelHandle');

function deduced(name: Bytes): string | undefined {
  if (name === FD) return String((process.channel as unknown as { fd: number }).fd);
  if (name === MODE) return internal(handle(), 'kMessageBuffer') ? 'advanced' : 'json';
  return (require('node:cluster') as typeof import('node:cluster').default).worker?.id.toString();
}

/** The variables that announce the channel, its descriptor's first. None if there is no channel. */
export function channelVariables(starting: Starting | undefined): Change[] {
  if (!process.send) return [];
  if (!process.connected) throw new Refusal('the channel to the parent process has been closed');
  if (deno) throw new Refusal('Deno may already have taken messages from the channel of fork');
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
