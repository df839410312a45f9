// ENV.with and ENV.override. Each variable has a stack of layers, one for each live scope.
import { type Change, pairsOf, requireFunction, toChange } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import type { Override } from './types';
import { apply, toBatch } from '../core/write';

interface Layer {
  /** The write that uncovers what lies below. */
  undo: Change;
}

const stacks = new Map<Bytes, Layer[]>();

// Node 20 before 20.5 has no Symbol.dispose, nor has a vm context there.
const dispose = (Symbol.dispose as symbol | undefined) ?? Symbol.for('nodejs.dispose');

function end(layers: Map<Bytes, Layer>): void {
  // First the write, so that a restore that fails can be tried again.
  const showing = [...layers].filter(([id, layer]) => stacks.get(id)?.at(-1) === layer);
  if (showing.length > 0) apply(new Map(showing.map(([id, layer]) => [id, layer.undo])));

  for (const [id, layer] of layers) {
    const stack = stacks.get(id) ?? [];
    const index = stack.indexOf(layer);
    if (index < 0) continue;
    stack.splice(index, 1);
    const above = stack[index];
    if (above) above.undo = layer.undo;
    if (stack.length === 0) stacks.delete(id);
  }
  layers.clear();
}

export function override(vars: unknown): Override {
  const batch = toBatch(pairsOf(vars).map(([name, value]) => toChange(name, value)));
  const before = apply(batch).byIdentity;
  const layers = new Map<Bytes, Layer>();
  for (const [id, { name }] of batch) {
    const old = before.get(id);
    const layer = { undo: old ? toChange(...old) : { name, value: undefined } };
    layers.set(id, layer);
    stacks.set(id, [...(stacks.get(id) ?? []), layer]);
  }
  const restore = (): void => {
    end(layers);
  };
  return { restore, [dispose]: restore } as unknown as Override;
}

export function runWith(vars: unknown, fn: () => unknown): unknown {
  requireFunction(fn);
  const { restore } = override(vars);
  let pending = false;
  try {
    const result = fn();
    if (typeof (result as { then?: unknown } | null | undefined)?.then !== 'function')
      return result;
    const settled = Promise.resolve(result).finally(restore);
    pending = true;
    return settled;
  } finally {
    if (!pending) restore();
  }
}

/** The scopes that are live now will not bring back an older value of this variable. */
export function forgetInScopes(id: Bytes): void {
  for (const layer of stacks.get(id) ?? []) layer.undo = { ...layer.undo, value: undefined };
}
