// Keeps track of the thread's live scopes. Each variable has a stack of layers, one for each scope
// that names it, so that scopes can end in any order.
import type { Change } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { sharedInThread } from '../base/shared';

export interface Layer {
  readonly id: Bytes;
  /** The write that uncovers what lies below. None until the scope's own write has happened. */
  undo: Change | undefined;
  isLive: boolean;
  below: Layer | undefined;
  above: Layer | undefined;
}

export const scopes = sharedInThread('scopes', (outer) => ({
  tops: new outer.Map<Bytes, Layer>(),
  /** The scopes of the `with` calls on the stack, outermost first. */
  running: new outer.Array<Layer[]>(),
}));

export function addLayer(layer: Layer): Layer {
  const { tops } = scopes();
  layer.below = tops.get(layer.id);
  if (layer.below) layer.below.above = layer;
  tops.set(layer.id, layer);
  layer.isLive = true;
  return layer;
}

/** Writes nothing. */
export function dropLayer(layer: Layer): void {
  if (!layer.isLive) return;
  const { id, below, above } = layer;
  if (above) {
    above.below = below;
    above.undo = layer.undo;
  } else if (below) {
    scopes().tops.set(id, below);
  } else {
    scopes().tops.delete(id);
  }
  if (below) below.above = above;
  layer.isLive = false;
  layer.below = layer.above = undefined;
}

/** Oldest first, for each variable. */
export function liveLayers(): Layer[] {
  const layers = [];
  for (const top of scopes().tops.values()) {
    for (let layer: Layer | undefined = top; layer; layer = layer.below) layers.push(layer);
  }
  return layers.reverse();
}

/** The scopes that are live now will not bring back an older value of this variable. */
export function forgetInScopes(id: Bytes): void {
  for (let layer = scopes().tops.get(id); layer; layer = layer.below) {
    layer.undo &&= { name: layer.undo.name, value: undefined };
  }
}
