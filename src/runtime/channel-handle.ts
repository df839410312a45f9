// Node's `kChannelHandle`, the pipe of a child of `fork`. Where it is missing, a restart takes the
// channel for one of JSON, with no message half read.
import { privateProperty } from './private-symbol';

const handle = (): { buffering?: boolean } | undefined =>
  privateProperty(process, 'kChannelHandle') as ReturnType<typeof handle>;

export const hasPartOfMessage = (): boolean => handle()?.buffering === true;
export const isAdvancedChannel = (): boolean =>
  Boolean(privateProperty(handle(), 'kMessageBuffer'));
