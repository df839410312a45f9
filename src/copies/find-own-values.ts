// Sorts a copy's differences from the real environment into those that it was given and those that
// are only stale. own-value.ts has the rules, and docs/registering.md the cases that can go wrong.
import { possibleName } from '../base/arguments';
import { decodeLossily } from '../base/bytes';
import { isSandbox } from '../base/platform';
import { erasedEver } from '../core/erasures';
import { initialVariables } from '../core/initial';
import { isMainThread } from '../runtime/module-load-list';
import { isVitest } from '../runtime/vitest-worker';
import { visibleBlock } from '../test-files/visible';
import { asCopied, type Contents, contentsOf, type Copy, survivesCopying } from './contents';
import { observerOf } from './observers';
import type { OwnValue } from './own-value';
import { isOurEntry } from './runtime-copy';
import { type StartRecord, receivedStartRecord } from './start-record';

/** What is known of a copy and of how it came about. */
interface Evidence {
  readonly copy: Copy;
  readonly copied: Contents;
  readonly real: Contents;
  readonly startRecord: StartRecord | undefined;
  /** The value that the process was started with. */
  readonly startedWith: (name: string) => string | undefined;
  readonly isErased: (name: string) => boolean;
}

type IsOwnValue = (key: string, name: string) => boolean;

function valueIn(contents: Contents, key: string): string | undefined {
  return contents.get(key)?.[1];
}

function differs(one: Contents, other: Contents, key: string): boolean {
  return valueIn(one, key) !== valueIn(other, key);
}

/** Such a worker had no `env` option, and its copy is just as stale as its parent's was. */
function containsAllOf(copied: Contents, parent: Contents): boolean {
  return [...parent.keys()].every((key) => !differs(copied, parent, key));
}

function byStartRecord({ copy, copied }: Evidence, startRecord: StartRecord): IsOwnValue {
  const { real, realAfterwards = real, parent, sharedSince } = startRecord;
  const isShared = sharedSince !== undefined;
  const inherits = parent && (isShared || containsAllOf(copied, parent.copied));
  return (key, name) => {
    if (inherits && !differs(copied, parent.copied, key)) return parent.ownValues.has(key);
    if (isShared && isOurEntry(copy, name, valueIn(copied, key), sharedSince)) return false;
    return differs(copied, real, key) && differs(copied, realAfterwards, key);
  };
}

/** Of the real names that the copy lacks, those that were not simply added after it was made. */
function withheldKeys({ copied, real, startedWith }: Evidence): Set<string> {
  // New names go last, so one that stands before a name of the copy's is older than the copy.
  const keys = [...real.keys()];
  const lastShared = keys.findLastIndex((key) => copied.has(key));
  const early = new Set(keys.slice(0, lastShared + 1));

  const lacked = [...real].filter(([key, [name]]) => !copied.has(key) && survivesCopying(name));
  const older = lacked.filter(
    ([key, [name, value]]) => early.has(key) || startedWith(name) === value,
  );

  // A worker that lacks an older name, or most names, was handed a list of its own.
  const lacksMost = 2 * lacked.length > real.size;
  const hasOwnList = !isMainThread() && (older.length > 0 || lacksMost);
  const withheld = hasOwnList ? lacked : older;
  return new Set(withheld.map(([key]) => key));
}

/** With no record of when the copy was made, a value that the process started with is stale. */
function byInitialVariables(evidence: Evidence): IsOwnValue {
  const { copied, real, startedWith, isErased } = evidence;
  const withheld = withheldKeys(evidence);
  return (key, name) => {
    const value = valueIn(copied, key);
    if (value === undefined) return withheld.has(key);
    if (!differs(copied, real, key) || value === startedWith(name)) return false;
    // A sandbox's copy was made after whatever earlier test files erased, so it was set anew.
    return real.has(key) || isSandbox || !isErased(name);
  };
}

function chooseRule(evidence: Evidence, isFresh: boolean): IsOwnValue {
  const { copied, real, startRecord } = evidence;
  const byDifference: IsOwnValue = (key) => differs(copied, real, key);
  if (isFresh) return byDifference;
  if (startRecord) return byStartRecord(evidence, startRecord);
  // In a runner's thread, what else is in the real environment belongs to other test files.
  const isRunnerThread = !isMainThread() && (isSandbox || isVitest());
  return isRunnerThread ? byDifference : byInitialVariables(evidence);
}

function couldUndoRemoval(evidence: Evidence, key: string, name: string): boolean {
  const { copied, startRecord, startedWith, isErased } = evidence;
  // It may be what is left of a name that is not UTF-8.
  if (name.includes('\ufffd')) return true;
  const parent = startRecord?.parent;
  const isFromParent = parent && !differs(copied, parent.copied, key);
  if (isFromParent && parent.ownValues.get(key) !== false) return true;
  const wasReal = startRecord?.real.has(key) === true || startedWith(name) === valueIn(copied, key);
  return wasReal || isErased(name);
}

function gatherEvidence(copy: Copy): Evidence {
  const initial = initialVariables();
  const isErased = erasedEver();
  return {
    copy,
    copied: contentsOf(copy),
    real: asCopied(visibleBlock()),
    startRecord: receivedStartRecord(),
    startedWith(name) {
      const bytes = possibleName(name);
      const value = bytes && initial?.get(bytes)?.value;
      return value && decodeLossily(value);
    },
    isErased(name) {
      const bytes = possibleName(name);
      return bytes !== undefined && isErased(bytes);
    },
  };
}

/** `isFresh` if nothing has written to the real environment since the copy was made. */
export function findOwnValues(copy: Copy, isFresh = false): OwnValue[] {
  const evidence = gatherEvidence(copy);
  const { copied, real, startRecord } = evidence;
  const isOwnValue = chooseRule(evidence, isFresh);
  const writeLog = observerOf(copy);
  const everyVariable = new Map([...real, ...(startRecord?.real ?? []), ...copied]);
  const ownValues: OwnValue[] = [];
  for (const [key, [name]] of everyVariable) {
    const value = valueIn(copied, key);
    if (value === undefined && !survivesCopying(name)) continue;
    if (!isOwnValue(key, name) || writeLog?.hasWritten?.(name)) continue;
    ownValues.push({ name, value, couldUndoRemoval: couldUndoRemoval(evidence, key, name) });
  }
  return ownValues;
}

/** The same for any process.env: once there is a view, it is the view that keeps track. */
export function currentOwnValues(env: Copy): OwnValue[] {
  const observer = observerOf(env);
  if (!observer) return [];
  return observer.listOwnValues?.() ?? findOwnValues(env);
}
