// ENV.with and ENV.override: writes that are undone when a scope ends.
import { isThenable, requireFunction } from '../base/arguments';
import { type Bytes, encode } from '../base/bytes';
import { isWindows } from '../base/platform';
import { Batch } from '../core/batch';
import { addLayer, dropLayer, type Layer, scopes } from '../core/layers';
import { identity } from '../core/read';
import { snapshot } from '../core/snapshot';
import { announce } from '../core/hook';
import { exchange, putBack } from '../core/write';
import type { Override } from './types';

// Node 20 before 20.5 has no Symbol.dispose, nor has a vm context there.
const dispose = (Symbol.dispose as symbol | undefined) ?? Symbol.for('nodejs.dispose');

export function toOverride(restore: () => void): Override {
  return { restore, [dispose]: restore } as unknown as Override;
}

/** The name as the OS has it now, for restoring. */
function storedSpelling(id: Bytes): Bytes | undefined {
  const stored = snapshot(0).byIdentity.get(id);
  return stored && encode(stored[0]);
}

// Any call can overflow the stack, so the layers come first: whatever throws later, `end` works.
function open(layers: Layer[], vars: unknown): void {
  const batch = Batch.of([vars]);
  const ids = batch.names.map(identity);
  const spellings = isWindows ? ids.map(storedSpelling) : [];
  for (const id of ids) {
    const layer = { id, undo: undefined, isLive: false, below: undefined, above: undefined };
    layers[layers.length] = addLayer(layer);
  }
  const previous = exchange(batch);
  for (let i = 0; i < layers.length; i++) {
    const name = (spellings[i] ?? batch.names[i]) as Bytes;
    (layers[i] as Layer).undo = { name, value: previous[i] };
  }
  announce(batch.names, 'scope');
}

function end(layers: Layer[]): void {
  for (const layer of layers) {
    while (layer.above && !layer.above.undo) dropLayer(layer.above);
    // A later scope covers this one, so nothing is written: that scope inherits the undo.
    if (layer.above) dropLayer(layer);
  }
  const batch = new Batch();
  for (const layer of layers) if (layer.isLive && layer.undo) batch.add(layer.undo);
  // First the write, so that a restore that fails can be tried again.
  if (batch.names.length > 0) putBack(batch);
  for (const layer of layers) dropLayer(layer);
  announce(batch.names, 'scope');
}

export function override(vars: unknown): Override {
  const layers: Layer[] = [];
  const restore = (): void => {
    end(layers);
  };
  try {
    open(layers, vars);
  } catch (error) {
    end(layers);
    throw error;
  }
  return toOverride(restore);
}

/** Only a promise comes back as another object. */
export function runWith<T>(vars: unknown, fn: () => T): T {
  requireFunction(fn);
  const { running } = scopes();
  const depth = running.length;
  const layers: Layer[] = [];
  running[depth] = layers;
  try {
    open(layers, vars);
    const result = fn();
    if (!isThenable(result)) return result;
    const settled = Promise.resolve(result).finally(() => {
      end(layers);
    });
    running[depth] = [];
    return settled as T;
  } finally {
    // Inner calls too, which are still listed if they had no stack left to end with.
    while (running.length > depth) {
      end(running[running.length - 1] as Layer[]);
      running.length--;
    }
  }
}
