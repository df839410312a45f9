// Reads a copy: an object that stands for the environment, as a worker's, Jest's or Bun's
// process.env does. Its names are text, which need not be possible in the real environment.
import { thisThread } from '../addon/writer';
import { possibleName } from '../base/arguments';
import { type Bytes, decodeLossily } from '../base/bytes';
import { isWindows } from '../base/platform';
import { identity } from '../core/identity';
import { rawVariables } from '../core/snapshot';

export type Copy = Record<string, unknown>;

/** Equal for two names exactly when the OS takes them for one. It never throws. */
export function keyOf(name: string): string {
  const bytes = isWindows ? possibleName(name) : undefined;
  return bytes ? identity(bytes) : name;
}

/** Whether a live scope of this thread names the variable. */
export function isInScope(name: string): boolean {
  const { usesStacks, writer } = thisThread();
  const bytes = usesStacks ? possibleName(name) : undefined;
  return bytes !== undefined && writer.isInScope(bytes) === true;
}

/** `found` is `copy[name]`. What every object inherits, such as `toString`, is no variable. */
export function unlessBuiltIn(copy: Copy, name: string, found: unknown): unknown {
  if (typeof found === 'string' || found === undefined) return found;
  return name in Object.prototype && !Object.hasOwn(copy, name) ? undefined : found;
}

/** What a child process would get for a value. `undefined` also if it has no text. */
export function toText(found: unknown): string | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-base-to-string -- as process.env coerces
    return found === undefined || typeof found === 'symbol' ? undefined : String(found);
  } catch {
    return undefined;
  }
}

/** Inherited names too, as for `spawn`. */
export function namesIn(copy: Copy): string[] {
  const names = [];
  for (const name in copy) names.push(name);
  // Bun does not list it.
  if (!names.includes('TZ') && copy.TZ !== undefined) names.push('TZ');
  return names;
}

/** Names and values by `keyOf`. */
export type Contents = Map<string, [name: string, value: string]>;

export function contentsOf(copy: Copy): Contents {
  const contents: Contents = new Map();
  for (const name of namesIn(copy)) {
    const value = toText(copy[name]);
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
