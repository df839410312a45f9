// Reading an object that stands for the environment: a worker's, Jest's or Bun's process.env.
import { possibleName } from '../base/arguments';
import { type Bytes, decodeLossily } from '../base/bytes';
import { isWindows } from '../base/runtime';
import { identity } from './read';
import { rawVariables } from './snapshot';

export type Copy = Record<string, unknown>;

/** Equal for two names exactly when the OS takes them for one. It never throws. */
export function keyOf(name: string): string {
  const bytes = isWindows ? possibleName(name) : undefined;
  return bytes ? identity(bytes) : name;
}

/** What a child process would get. */
export function heldIn(copy: Copy, name: string): string | undefined {
  const held = copy[name];
  if (typeof held === 'string' || held === undefined) return held;
  if (typeof held === 'symbol' || (name in Object.prototype && !Object.hasOwn(copy, name))) {
    return undefined;
  }
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- as process.env coerces
  return String(held);
}

/** Inherited names too, as for `spawn`. */
export function namesIn(copy: Copy): string[] {
  const names = [];
  for (const name in copy) names.push(name);
  // Bun does not list it.
  if (copy.TZ !== undefined && !names.includes('TZ')) names.push('TZ');
  return names;
}

/** Names and values by `keyOf`. */
export type Contents = Map<string, [name: string, value: string]>;

export function contentsOf(copy: Copy): Contents {
  const contents: Contents = new Map();
  for (const name of namesIn(copy)) {
    const value = heldIn(copy, name);
    if (value !== undefined) contents.set(keyOf(name), [name, value]);
  }
  return contents;
}

/** What a copy of this block would hold. */
export function asCopied(block: Bytes): Contents {
  const contents: Contents = new Map();
  for (const raw of rawVariables(block).values()) {
    const name = decodeLossily(raw.name);
    contents.set(keyOf(name), [name, decodeLossily(raw.value)]);
  }
  return contents;
}

/** Some names get lost on the way into a copy, so their absence says nothing. */
export function survivesCopying(name: string): boolean {
  return !/^(?:\d+|__proto__)$|\ufffd/.test(name);
}
