// Starts the program again: in this process on POSIX, as a child on Windows. Loaded on demand.
import { binding } from '../addon/binding';
import type { Change } from '../base/arguments';
import { nodeFs } from '../base/builtins';
import { type Bytes, decode, encode } from '../base/bytes';
import { nativeError } from '../base/errors';
import { isWindows } from '../base/runtime';
import { identity } from '../core/read';
import { liveBlock, rawVariables } from '../core/snapshot';
import type { Starting } from '../core/starting';
import { channelVariables } from './channel';
import { saveMessages } from './messages';
import { scriptCameFromStream, startingArguments, startingFolder } from './command';
import { currentFolder } from './at-load';
import { inheritedDescriptors, openDescriptors } from './descriptors';
import { NOTE_VARIABLE, noteAsValue, noteIsInPath, pathWithNote } from './note';
import { obstacle } from './obstacle';
import { flushOutput } from './output';
import { Refusal } from './refusal';

export { changesInCopy } from './copy';

function environment(changes: Change[]): [name: Bytes, value: Bytes][] {
  const variables = new Map<Bytes, Change>(rawVariables(liveBlock()));
  for (const change of changes) variables.set(identity(change.name), change);
  return [...variables.values()].flatMap(({ name, value }) =>
    value === undefined ? [] : [[name, value]],
  );
}

const joined = (strings: string[]): Bytes => strings.map((text) => `${text}\0`).join('') as Bytes;

function runAsChild([argv0, ...args]: string[], changes: Change[], cwd: string | undefined): never {
  const env = Object.fromEntries(
    environment(changes).map((pair) => pair.map(decode) as [string, string]),
  );
  // The console sends these to the child too, and it is the child that decides.
  const signals = ['SIGINT', 'SIGBREAK'];
  const ignore = (): void => undefined;
  for (const signal of signals) process.on(signal, ignore);
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const { error, status } = spawnSync(process.execPath, args, {
    argv0,
    cwd,
    env,
    stdio: 'inherit',
  });
  for (const signal of signals) process.off(signal, ignore);
  if (error)
    throw new Refusal(`the child did not start (${String((error as NodeJS.ErrnoException).code)})`);
  process.removeAllListeners('exit');
  process.exit(status ?? 1);
}

/** `changes` are what the environment lacks for the next run. */
export function relaunch(
  changes: Change[],
  restarts: number[],
  starting: Starting | undefined,
): never {
  const reason = obstacle(restarts);
  if (reason) throw new Refusal(reason);
  const args = startingArguments();
  if (scriptCameFromStream()) throw new Refusal('the script came from standard input or a pipe');
  const channel = channelVariables(starting);
  const folder = startingFolder(args, starting);
  const note = { messages: saveMessages(), restarts };
  const all = [...changes, ...channel];
  if (!noteIsInPath) all.push({ name: NOTE_VARIABLE, value: noteAsValue(note) });
  if (isWindows) runAsChild(args.map(decode), all, folder);

  const here = currentFolder();
  const moves =
    here !== undefined && folder !== undefined && folder !== here && nodeFs().existsSync(folder);
  try {
    const open = openDescriptors();
    const kept = [
      0,
      1,
      2,
      note.messages,
      Number(channel[0]?.value ?? 0),
      ...inheritedDescriptors(open),
    ];
    const path = encode(
      noteIsInPath ? pathWithNote(process.execPath, note) : process.execPath,
    ) as Bytes;
    const entries = joined(environment(all).map(([name, value]) => `${name}=${value}`));
    flushOutput(kept);
    if (moves) process.chdir(folder);
    const closed = open.filter((descriptor) => !kept.includes(descriptor));
    const failure = binding.execute(path, joined(args), entries, kept, closed);
    throw new Refusal(nativeError(failure, 'execve', process.execPath).message);
  } finally {
    if (moves) process.chdir(here);
    if (note.messages !== 0) nodeFs().closeSync(note.messages);
  }
}
