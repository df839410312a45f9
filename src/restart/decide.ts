// Decides whether the program has to start again, and with which environment.
import { type Change, forEachChange, possibleName, writableName } from '../base/arguments';
import { type Bytes, encode, isAscii } from '../base/bytes';
import { currentOwnValues } from '../copies/find-own-values';
import { Batch } from '../core/batch';
import { erasedEver } from '../core/erasures';
import { identity } from '../core/identity';
import { initialVariables } from '../core/initial';
import { readBytes } from '../core/read';
import { liveBlock, rawVariables } from '../core/snapshot';
import { apply } from '../core/write';
import type { Source } from '../env/types';
import { isMainThread } from '../runtime/module-load-list';
import { blockAtLoad, hasRecordOfStart } from './at-load';
import { thisRun } from './marker';
import { cannotRestart, Refusal } from './refusal';
import { lastOfEachName, relaunch } from './relaunch';

const variablesAtLoad = (): Map<Bytes, Change> => rawVariables(String(blockAtLoad) as Bytes);

// process.env holds text, so only ASCII can be compared, and Deno's throws for other bytes.
const isInForce = ({ name, value }: Change): boolean =>
  isAscii(name + (value ?? '')) && readBytes(name) === value && process.env[name] === value;

/**
 * Restarts, unless the process was started with `wanted`. `carried` turns the starting variables into
 * those of the next run, on top of which go `wanted`. With `needsRecord`, it restarts once to be
 * sure where the system keeps no record of the start.
 */
function restartUnless(
  wanted: Change[],
  carried: (start: Change[]) => Change[],
  needsRecord = false,
): void {
  thisRun().calls++;
  const { calls: call, restartedBy } = thisRun();
  const recorded = hasRecordOfStart ? initialVariables() : undefined;
  const start = recorded ?? variablesAtLoad();
  const isUnsure = needsRecord && !recorded && restartedBy === 0;
  const differing = lastOfEachName(wanted).filter(
    ({ name, value }) => isUnsure || start.get(identity(name))?.value !== value,
  );
  // An earlier call has had its restart already, in an earlier run.
  if (differing.length === 0 || call < restartedBy) return;
  try {
    if (call === restartedBy) {
      throw new Refusal(
        'the value differs again after the restart; compute it the same way in each run',
      );
    }
    const isErased = erasedEver();
    const variables = carried([...start.values()].filter(({ name }) => !isErased(name)));
    relaunch([...variables, ...wanted], call, recorded);
  } catch (error) {
    throw cannotRestart(differing, error);
  }
}

/**
 * Runs the program as if its caller had set these variables; a nullish value means absent. If the
 * process was started with them, it writes them and returns. Otherwise the program starts again from
 * its first line, so call it before anything with side effects.
 *
 * @throws `ERR_ENV_CANNOT_RESTART` with the reason, as in a worker or a test (docs/restarting.md).
 * @example restartWith({ NODE_EXTRA_CA_CERTS: '/etc/company/ca.pem' });
 */
export function restartWith<T extends object>(vars: Source<T>): void {
  const wanted: Change[] = [];
  forEachChange([vars], (change) => wanted.push(change));
  restartUnless(wanted, (start) => start);
  // Mostly they are still as at the start, and the first write of a process is slow.
  if (!wanted.every(isInForce)) apply(new Batch(wanted));
}

/** What has been set only in a process.env that is a copy, as Bun's is. */
function changesInCopy(): Change[] {
  return currentOwnValues(process.env).flatMap(({ name, value }) => {
    const bytes = possibleName(name);
    const text = value === undefined ? undefined : encode(value);
    // A worker's parent may withhold what the process does have.
    const counts = value === undefined ? isMainThread() : text?.includes('\0') === false;
    return bytes && counts ? [{ name: bytes, value: text }] : [];
  });
}

/** Like {@link restartWith} for variables that are set already, but the next run gets all that are. */
export function restartFor(...names: string[]): void {
  const named = names.map((name) => writableName(name, 'execve')).sort();
  const inCopy = changesInCopy();
  const now = (name: Bytes): Change =>
    inCopy.find((each) => identity(each.name) === identity(name)) ?? {
      name,
      value: readBytes(name),
    };
  const carried = (start: Change[]): Change[] => {
    // What had gone before we loaded was taken by a launcher, which is about to run again.
    const atLoad = variablesAtLoad();
    const taken = start.filter(({ name }) => !atLoad.has(identity(name)));
    return [...taken, ...rawVariables(liveBlock()).values(), ...inCopy];
  };
  restartUnless(named.map(now), carried, true);
}
