// Node's `kPendingMessages`: what the parent has sent and no listener has taken yet. Where it is
// missing, a restart loses those messages.
import { privateProperty } from './private-symbol';

export type Message = [event: string, message: unknown, handle: unknown];

export const pendingMessages = (): Message[] =>
  (privateProperty(process.channel, 'kPendingMessages') ?? []) as Message[];
