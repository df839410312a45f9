// Sorts a copy's differences from the real environment into those that it was given and those that
// are only stale. docs/registering.md states the rules.
import { possibleName } from '../base/arguments';
import { decodeLossily } from '../base/bytes';
import { isSandbox } from '../base/platform';
import { erasedEver } from '../core/erasures';
import { initialVariables } from '../core/initial';
import { visibleBlock } from '../core/visible';
import { isMainThread } from '../runtime/module-load-list';
import { isVitest } from '../runtime/vitest-worker';
import { asCopied, type Contents, contentsOf, type Copy, survivesCopying } from './contents';
import { followerOf, type Given } from './followers';
import { type Handover, receivedHandover } from './handover';
import { isOurEntry } from './store';

interface Evidence {
  readonly copy: Copy;
  readonly held: Contents;
  readonly real: Contents;
  readonly handover: Handover | undefined;
  readonly startedWith: (name: string) => string | undefined;
  readonly isErased: (name: string) => boolean;
}

type IsGiven = (key: string, name: string) => boolean;

const differs = (a: Contents, b: Contents, key: string): boolean =>
  a.get(key)?.[1] !== b.get(key)?.[1];

function fromHandover({ copy, held }: Evidence, handover: Handover): IsGiven {
  const { real, realAfterwards = real, parent, sharedSince } = handover;
  const isShared = sharedSince !== undefined;
  // A worker that holds all of its parent's copy had no `env` option, and is as stale as that was.
  const inherits =
    parent &&
    (isShared || [...parent.held.keys()].every((key) => !differs(held, parent.held, key)));
  return (key, name) => {
    if (inherits && !differs(held, parent.held, key)) return parent.given.has(key);
    if (isShared && isOurEntry(copy, name, held.get(key)?.[1], sharedSince)) return false;
    return differs(held, real, key) && differs(held, realAfterwards, key);
  };
}

/** New names go last, so one that stands before a name of the copy's was there when that was made. */
function withheldKeys({ held, real, startedWith }: Evidence): Set<string> {
  const keys = [...real.keys()];
  const lastShared = keys.findLastIndex((key) => held.has(key));
  const lacked = [...real].filter(([key, [name]]) => !held.has(key) && survivesCopying(name));
  const early = new Set(keys.slice(0, lastShared + 1));
  const old = lacked.filter(
    ([key, [name, value]]) => early.has(key) || startedWith(name) === value,
  );
  // A worker that lacks an old name, or most names, was handed a list of its own.
  const hasOwnList = !isMainThread() && (old.length > 0 || 2 * lacked.length > real.size);
  return new Set((hasOwnList ? lacked : old).map(([key]) => key));
}

/** With no record of when the copy was made, a value that the process started with is stale. */
function fromInitialVariables(evidence: Evidence): IsGiven {
  const { held, real, startedWith, isErased } = evidence;
  const withheld = withheldKeys(evidence);
  return (key, name) => {
    const value = held.get(key)?.[1];
    if (value === undefined) return withheld.has(key);
    if (!differs(held, real, key) || value === startedWith(name)) return false;
    // A sandbox's copy was made after whatever earlier test files erased, so it was set anew.
    return real.has(key) || isSandbox || !isErased(name);
  };
}

function chooseRule(evidence: Evidence, isFresh: boolean): IsGiven {
  const { held, real, handover } = evidence;
  if (handover && !isFresh) return fromHandover(evidence, handover);
  // In a runner's thread, what else is in the real environment belongs to other test files.
  const isRunnerThread = !isMainThread() && (isSandbox || isVitest());
  return isFresh || isRunnerThread
    ? (key) => differs(held, real, key)
    : fromInitialVariables(evidence);
}

function mayBeRemoved(evidence: Evidence, key: string, name: string): boolean {
  const { held, handover, startedWith, isErased } = evidence;
  // It may be what is left of a name that is not UTF-8.
  if (name.includes('\ufffd')) return true;
  const parent = handover?.parent;
  if (parent && !differs(held, parent.held, key) && parent.given.get(key) !== false) return true;
  return (
    handover?.real.has(key) === true || startedWith(name) === held.get(key)?.[1] || isErased(name)
  );
}

function gather(copy: Copy): Evidence {
  const [initial, isErased] = [initialVariables(), erasedEver()];
  return {
    copy,
    held: contentsOf(copy),
    real: asCopied(visibleBlock()),
    handover: receivedHandover(),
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
export function givenValues(copy: Copy, isFresh = false): Given[] {
  const evidence = gather(copy);
  const { held, real, handover } = evidence;
  const isGiven = chooseRule(evidence, isFresh);
  const journal = followerOf(copy);
  const given: Given[] = [];
  for (const [key, [name]] of new Map([...real, ...(handover?.real ?? []), ...held])) {
    const value = held.get(key)?.[1];
    if (value === undefined && !survivesCopying(name)) continue;
    if (!isGiven(key, name) || journal?.hasWritten?.(name)) continue;
    given.push({ name, value, mayBeRemoved: mayBeRemoved(evidence, key, name) });
  }
  return given;
}

/** The same for any process.env: once there is a view, it is the view that keeps track. */
export function givenNow(env: Copy): Given[] {
  const follower = followerOf(env);
  return follower ? (follower.givenValues?.() ?? givenValues(env)) : [];
}
