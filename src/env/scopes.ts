// ENV.with and ENV.override: writes that are undone when a scope ends. The addon keeps what to undo.
import { writer } from '../addon/writer';
import { isPlainObject, isThenable, requireFunction } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { Batch, bulkError } from '../core/batch';
import { announce } from '../core/hook';
import { stacks } from '../core/stacks';
import type { Override } from './types';

// Node 20 before 20.5 has no Symbol.dispose, nor has a vm context there.
const dispose = (Symbol.dispose as symbol | undefined) ?? Symbol.for('nodejs.dispose');

export function toOverride(restore: () => void): Override {
  return { restore, [dispose]: restore } as unknown as Override;
}

/** Filled in as the scope begins, so that whatever throws after that, the scope can be ended. */
interface Scope {
  /** The addon's number for it, or 0 until it has begun. */
  number: number;
  names: readonly Bytes[];
}

function beginWithBatch(scope: Scope, vars: unknown): void {
  const batch = Batch.of([vars]);
  scope.names = batch.names;
  scope.number = stacks().beginScope(batch.chunks);
  if (scope.number < 0) throw bulkError(scope.number, 'setenv', batch.names);
}

function begin(scope: Scope, vars: unknown): void {
  const names = isPlainObject(vars) ? Object.keys(vars) : [];
  if (names.length === 1) {
    // The usual scope, which the addon checks as it copies it.
    const name = names[0] as string;
    const value = (vars as Record<string, unknown>)[name];
    scope.names = names as Bytes[];
    scope.number = stacks().beginAsciiScope(name, value) ?? 0;
    if (scope.number === 0) beginWithBatch(scope, [[name, value]]);
  } else {
    beginWithBatch(scope, vars);
  }
  announce(scope.names, 'scope');
}

/** Takes the result of `endScope`. After a failure the scope is still live, and can be ended again. */
function announceEnd(scope: Scope, result: number): void {
  if (result < 0) throw bulkError(result, 'setenv', scope.names);
  if (result === 0) announce(scope.names, 'scope');
}

function end(scope: Scope): void {
  announceEnd(scope, writer().endScope(scope.number));
}

// Both of these call the addon's endScope from their own frame. Any call of JavaScript could
// overflow the stack, and that is just when a scope must still end.

export function override(vars: unknown): Override {
  const scope: Scope = { number: 0, names: [] };
  const addon = writer();
  try {
    begin(scope, vars);
    return toOverride(() => {
      end(scope);
    });
  } catch (error) {
    if (scope.number > 0) announceEnd(scope, addon.endScope(scope.number));
    throw error;
  }
}

/** Only a promise comes back as another object. */
export function runWith<T>(vars: unknown, fn: () => T): T {
  requireFunction(fn);
  const scope: Scope = { number: 0, names: [] };
  const addon = writer();
  let endsLater = false;
  try {
    begin(scope, vars);
    const result = fn();
    if (!isThenable(result)) return result;
    const settled = Promise.resolve(result).finally(() => {
      end(scope);
    });
    endsLater = true;
    return settled as T;
  } finally {
    if (scope.number > 0 && !endsLater) announceEnd(scope, addon.endScope(scope.number));
  }
}
