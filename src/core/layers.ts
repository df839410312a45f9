// The thread's live scopes. Each variable has a list of layers, one for each scope that names it.
import type { Change } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { sharedInThread } from '../base/shared';

export interface Layer {
  readonly id: Bytes;
  /** Higher for a later one. */
  readonly serial: number;
  /** The write that uncovers what lies below. None until the scope's own write has happened. */
  undo: Change | undefined;
  isLive: boolean;
  below: Layer | undefined;
  above: Layer | undefined;
}

interface Scopes {
  readonly tops: Map<Bytes, Layer>;
  /** The scopes of the `with` calls on the stack, outermost first. */
  readonly running: Layer[][];
  serial: number;
}

export const scopes = sharedInThread(
  'scopes',
  '{ tops: new Map(), running: [], serial: 0 }',
) as () => Scopes;

export function isScoped(id: Bytes): boolean {
  return scopes().tops.has(id);
}

export function addLayer(id: Bytes): Layer {
  const state = scopes();
  const below = state.tops.get(id);
  const layer: Layer = {
    id,
    serial: ++state.serial,
    undo: undefined,
    isLive: true,
    below,
    above: undefined,
  };
  if (below) below.above = layer;
  state.tops.set(id, layer);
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

export function dropLayersAfter(serial: number): void {
  const { tops } = scopes();
  for (const id of [...tops.keys()]) {
    for (let top = tops.get(id); top && top.serial > serial; top = tops.get(id)) dropLayer(top);
  }
}

/** The scopes that are live now will not bring back an older value of this variable. */
export function forgetInScopes(id: Bytes): void {
  for (let layer = scopes().tops.get(id); layer; layer = layer.below) {
    layer.undo &&= { name: layer.undo.name, value: undefined };
  }
}
