// Uses Node's private `kChannelHandle`, the IPC pipe of a process that `child_process.fork`
// started. If the property is missing, a restart assumes that the channel uses JSON serialization
// and that no message has been partly read.
import { privateProperty } from './private-symbol';

const handle = (): { buffering?: boolean } | undefined =>
  privateProperty(process, 'kChannelHandle') as ReturnType<typeof handle>;

export const hasPartOfMessage = (): boolean => handle()?.buffering === true;
export const isAdvancedChannel = (): boolean =>
  Boolean(privateProperty(handle(), 'kMessageBuffer'));
