// Remembers which names this thread writes while a checkpoint is open.
import type { Bytes } from '../base/bytes';
import { sharedInThread } from '../base/shared';
import { identity } from './read';

/** When this thread last wrote each name, or replaced all. The clock ticks at each checkpoint. */
export const history = sharedInThread('history', (outer) => ({
  openCheckpoints: 0,
  clock: 0,
  writtenAt: new outer.Map<Bytes, number>(),
  replacedAt: 0,
}));

export function recordWrites(names: readonly Bytes[], replacedAll: boolean): void {
  const state = history();
  if (state.openCheckpoints === 0) return;
  for (const name of names) state.writtenAt.set(identity(name), state.clock);
  if (replacedAll) state.replacedAt = state.clock;
}
