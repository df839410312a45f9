// What the two kinds of view have in common. A view stands in for process.env, and is attached to
// the real environment until another object takes its place.
import { possibleName } from '../base/arguments';
import { decode } from '../base/bytes';
import { quote, wrongType } from '../base/errors';
import { sharedInThread } from '../base/shared';
import { mendSurrogates } from '../base/surrogates';
import { realAssignment, realName } from '../copies/contents';
import type { OwnValue } from '../copies/own-value';
import { read } from '../core/cache';
import { assign, removeNamed } from '../core/write';
import { testFileState } from '../test-files/binding';
import { readVisible } from '../test-files/visible';

export interface View {
  readonly env: NodeJS.ProcessEnv;
  readonly kind: 'direct' | 'wrapping';
  /** From now on it keeps to itself what it shows. Returns the thread's own values. */
  detach(): OwnValue[];
  /** Makes the real environment what it shows, but for the own values that it shares. */
  attach(ownValues: OwnValue[]): void;
}

/** By a view's `env`, and by the object that it replaced. */
export const views = sharedInThread('views.3', (outer) => ({
  byObject: new outer.WeakMap<object, View>(),
}));

export const viewOf = (object: object): View | undefined => views().byObject.get(object);

/** Under this key, a view of any version of the package gives the object that it replaced. */
export const REPLACED_ENV = Symbol.for('libc-env.replacedEnv');

/** Like process.env, it never throws for a name. */
export function readReal(name: string): string | undefined {
  try {
    return read(name);
  } catch (error) {
    if (possibleName(name) !== undefined) throw error;
    return realName(name) && read(mendSurrogates(name));
  }
}

/** Like `readReal`, but a test file in a thread does not get what other files have written. */
export function readShown(name: string): string | undefined {
  if (!testFileState().runsTestFile) return readReal(name);
  const bytes = realName(name);
  const value = bytes && readVisible(bytes);
  return value && decode(value);
}

export function writeReal(name: string, value: string | undefined): void {
  if (value === undefined) removeNamed(name, realName);
  else assign(name, value, realAssignment);
}

export function refuseSymbol(name: string, value: unknown): void {
  if (typeof value === 'symbol') throw wrongType(`The value of ${quote(name)}`, 'a string', value);
}
