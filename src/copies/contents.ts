// Reads a copy: an object that stands for the environment, as a worker's, Jest's or Bun's
// process.env does. Its names are text, which need not be possible in the real environment.
import { thisThread } from '../addon/writer';
import { type Change, possibleName, toAssignment } from '../base/arguments';
import { type Bytes, decodeLossily } from '../base/bytes';
import { isWindows } from '../base/platform';
import { mendSurrogates } from '../base/surrogates';
import { identity } from '../core/identity';
import { rawVariables } from '../core/snapshot';

export type Copy = Record<string, unknown>;

/** The real variable that a name in process.env stands for, or `undefined` if there can be none. */
export function realName(name: string): Bytes | undefined {
  return possibleName(mendSurrogates(name));
}

/** The real write that an assignment to process.env stands for. Throws if there can be none. */
export function realAssignment(name: string, value: string): Change {
  return toAssignment(mendSurrogates(name), mendSurrogates(value));
}

/** Equal for two names exactly when they stand for one real variable. It never throws. */
export function keyOf(name: string): string {
  const bytes = isWindows ? realName(name) : undefined;
  return bytes ? identity(bytes) : mendSurrogates(name);
}

/** Whether a live scope of this thread names the variable. */
export function isInScope(name: string): boolean {
  const { usesStacks, writer } = thisThread();
  const bytes = usesStacks ? realName(name) : undefined;
  return bytes !== undefined && writer.isInScope(bytes) === true;
}

/** `found` is `copy[name]`. What every object inherits, such as `toString`, is no variable. */
export function ignoringBuiltIns(copy: Copy, name: string, found: unknown): unknown {
  if (typeof found === 'string' || found === undefined) return found;
  return name in Object.prototype && !Object.hasOwn(copy, name) ? undefined : found;
}

/** What a child process would get for a value. `undefined` also if it has no text. */
export function toText(found: unknown): string | undefined {
  try {
    if (found === undefined || typeof found === 'symbol') return undefined;
    // eslint-disable-next-line @typescript-eslint/no-base-to-string -- as process.env coerces
    return mendSurrogates(String(found));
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
