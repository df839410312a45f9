// Which of a copy's differences from the real environment it was given, and which are staleness.
// docs/registering.md states the rules.
import { possibleName } from '../base/arguments';
import { decodeLossily } from '../base/bytes';
import { isMainThread, isSandbox, vitestState } from '../base/runtime';
import { asCopied, type Contents, contentsOf, type Copy, survivesCopying } from './copy';
import { type Given, listeners } from './listeners';
import { identity } from './read';
import { type Handover, receivedHandover } from './handover';
import { liveBlock } from './snapshot';
import { startingVariables, wasErased } from './starting';

interface Evidence {
  readonly held: Contents;
  readonly real: Contents;
  readonly handover: Handover | undefined;
  /** As text; `null` once wiped. */
  readonly startedWith: (name: string) => string | null | undefined;
}

type Test = (key: string, name: string) => boolean;

const differs = (a: Contents, b: Contents, key: string): boolean =>
  a.get(key)?.[1] !== b.get(key)?.[1];

function isErased({ startedWith }: Evidence, name: string): boolean {
  const bytes = possibleName(name);
  return startedWith(name) === null || (bytes !== undefined && wasErased(bytes));
}

function byHandover({ held }: Evidence, { real, parent }: Handover): Test {
  // Without an `env` option, a worker starts from its parent's copy, staleness included.
  const inherits =
    parent && [...parent.held.keys()].every((key) => !differs(held, parent.held, key));
  return (key) =>
    inherits && !differs(held, parent.held, key) ? parent.given.has(key) : differs(held, real, key);
}

/** New names go last, so one that stands before a name of the copy's was there when that was made. */
function lackedAllAlong({ held, real, startedWith }: Evidence): Set<string> {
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

function byGuess(evidence: Evidence): Test {
  const { held, real, startedWith } = evidence;
  const lacked = lackedAllAlong(evidence);
  // A sandbox's copy is younger than what earlier test files erased.
  const predatesErasing = !isSandbox;
  return (key, name) => {
    const value = held.get(key)?.[1];
    if (value === undefined) return lacked.has(key);
    if (!differs(held, real, key) || value === startedWith(name)) return false;
    return real.has(key) || !predatesErasing || !isErased(evidence, name);
  };
}

function chooseTest(evidence: Evidence, isFresh: boolean): Test {
  const { held, real, handover } = evidence;
  if (handover && !isFresh) return byHandover(evidence, handover);
  // In a runner's thread, what else is in the real environment belongs to other test files.
  const isRunnerThread = !isMainThread() && (isSandbox || vitestState() !== undefined);
  return isFresh || isRunnerThread ? (key) => differs(held, real, key) : byGuess(evidence);
}

function mayBeRemoved(evidence: Evidence, key: string, name: string): boolean {
  const { held, handover, startedWith } = evidence;
  const parent = handover?.parent;
  if (parent && !differs(held, parent.held, key) && parent.given.get(key) !== false) return true;
  return (
    handover?.real.has(key) === true ||
    startedWith(name) === held.get(key)?.[1] ||
    isErased(evidence, name)
  );
}

function gather(copy: Copy): Evidence {
  const starting = startingVariables();
  return {
    held: contentsOf(copy),
    real: asCopied(liveBlock()),
    handover: receivedHandover(),
    startedWith(name) {
      const bytes = possibleName(name);
      const value = bytes && starting?.valueOf(bytes);
      return value && decodeLossily(value);
    },
  };
}

/** `isFresh` if nothing has written to the real environment since the copy was made. */
export function givenValues(copy: Copy, isFresh = false): Given[] {
  const evidence = gather(copy);
  const { held, real, handover } = evidence;
  const isGiven = chooseTest(evidence, isFresh);
  const journal = listeners().get(copy);
  const given: Given[] = [];
  for (const [key, [name]] of new Map([...real, ...(handover?.real ?? []), ...held])) {
    const value = held.get(key)?.[1];
    if (value === undefined && !survivesCopying(name)) continue;
    const bytes = possibleName(name);
    if (!isGiven(key, name) || (bytes && journal?.hasWritten?.(identity(bytes)))) continue;
    given.push({ name, value, mayBeRemoved: mayBeRemoved(evidence, key, name) });
  }
  return given;
}

/** The same for a copy or a view: once registered, it is the view that keeps track. */
export function givenNow(env: Copy): Given[] {
  return listeners().get(env)?.givenValues?.() ?? givenValues(env);
}
