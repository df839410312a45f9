// Records the real environment and this thread's scopes, to put both back later.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { Batch } from '../core/batch';
import { history } from '../core/history';
import { announce } from '../core/hook';
import { addLayer, dropLayer, forgetInScopes, liveLayers } from '../core/layers';
import { liveBlock, rawVariables } from '../core/snapshot';
import { putBack } from '../core/write';

/** Returns a function to call once. It undoes everyone's writes, or only those of this thread. */
export function takeCheckpoint(undoes: 'all' | 'own'): () => void {
  const [state, erasures, block] = [history(), binding.lastErasure(), liveBlock()];
  const layers = liveLayers().map((layer) => [layer, layer.undo] as const);
  const time = ++state.clock;
  state.openCheckpoints++;
  const isErased = (id: Bytes): boolean => binding.lastErasure(id) > erasures;

  return () => {
    const before = rawVariables(block);
    const ids = new Set<Bytes>();
    for (const [id, when] of state.writtenAt) if (when >= time) ids.add(id);
    if (undoes === 'all' || state.replacedAt >= time) {
      // Values are cut, as the environment may have grown past what one string holds.
      const now = rawVariables(liveBlock(block.length));
      for (const [id, { value }] of before) if (now.get(id)?.value !== value) ids.add(id);
      if (undoes === 'all') for (const id of now.keys()) if (!before.has(id)) ids.add(id);
    }
    // Even if it is the same: native code may have put it back without telling Date.
    if (undoes === 'all' && binding.resetsDates) ids.add('TZ' as Bytes);
    const earlier = (id: Bytes): Change | undefined => (isErased(id) ? undefined : before.get(id));
    const batch = new Batch(Array.from(ids, (id) => earlier(id) ?? { name: id, value: undefined }));
    putBack(batch);

    liveLayers().forEach(dropLayer);
    for (const [layer, undo] of layers) addLayer(layer).undo = undo;
    for (const [{ id }] of layers) if (isErased(id)) forgetInScopes(id);
    if (--state.openCheckpoints === 0) state.writtenAt.clear();
    announce(batch.names, 'scope');
  };
}
