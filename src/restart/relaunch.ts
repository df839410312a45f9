// Starts the program again. On POSIX systems `execve` replaces the program in the same process.
// Windows has no such call, so there the program runs as a child, and this process passes on its
// exit code.
import type { Change } from '../base/arguments';
import { nodeFs } from '../base/builtins';
import { type Bytes, decode, encode, toBlock } from '../base/bytes';
import { nativeError } from '../base/errors';
import { isWindows } from '../base/platform';
import { identity } from '../core/identity';
import type { RawVariables } from '../core/snapshot';
import { currentFolder } from './at-load';
import { restartBinding } from './binding';
import { channelVariables } from './channel';
import { scriptCameFromStream, startingCommand } from './command';
import { inheritedDescriptors, openDescriptors } from './descriptors';
import { marker } from './marker';
import { saveMessages } from './messages';
import { flushOutput } from './output';
import { obstacle, Refusal, SET_IT_OUTSIDE } from './refusal';

export const lastOfEachName = (changes: Change[]): Change[] =>
  Array.from(new Map(changes.map((each) => [identity(each.name), each])).values());

function runAsChild([argv0, ...args]: string[], pairs: Bytes[][], cwd: string | undefined): never {
  const env = Object.fromEntries(pairs.map((pair) => pair.map(decode) as [string, string]));
  // The console sends Ctrl+C and Ctrl+Break to the child too. This process ignores them, so that
  // the child decides whether to exit.
  const signals = ['SIGINT', 'SIGBREAK'];
  const ignore = (): void => undefined;
  for (const signal of signals) process.on(signal, ignore);
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const child = spawnSync(process.execPath, args, { argv0, cwd, env, stdio: 'inherit' });
  for (const signal of signals) process.off(signal, ignore);
  if (child.error) throw child.error;
  process.removeAllListeners('exit');
  process.exit(child.status ?? 1);
}

/**
 * Restarts the program with `variables` as its environment; if a name occurs twice, the last value
 * wins. `call` is the number of the call that asked for the restart (see marker.ts). `recorded` is
 * the environment that the process was started with, if the operating system keeps it.
 */
export function relaunch(variables: Change[], call: number, recorded?: RawVariables): never {
  const reason = obstacle();
  if (reason) throw new Refusal(reason);
  const { args, folder } = startingCommand(recorded?.get('PWD' as Bytes)?.value);
  if (scriptCameFromStream()) {
    throw new Refusal('the script came from standard input or a pipe; save it to a file');
  }
  const channel = channelVariables(recorded);
  const messages = saveMessages();
  const all = [...variables, ...channel, marker(call, messages)];
  const pairs = lastOfEachName(all).flatMap(({ name, value }) =>
    value === undefined ? [] : [[name, value]],
  );
  if (isWindows) runAsChild(args.map(decode), pairs, folder);

  const here = currentFolder();
  const moves = here && folder && folder !== here && nodeFs().existsSync(folder);
  try {
    const channelDescriptor = Number(channel[0]?.value ?? 0);
    const passed = [0, 1, 2, messages, channelDescriptor, ...inheritedDescriptors()];
    const closed = openDescriptors().filter((descriptor) => !passed.includes(descriptor));
    const path = encode(process.execPath) as Bytes;
    const entries = pairs.map((pair) => pair.join('='));
    flushOutput(passed);
    if (moves) process.chdir(folder);
    const failure = restartBinding.execute(path, toBlock(args), toBlock(entries), passed, closed);
    throw new Refusal(
      `${nativeError(failure, 'execve', process.execPath).message}; ${SET_IT_OUTSIDE}`,
    );
  } finally {
    if (moves) process.chdir(here);
    if (messages !== 0) nodeFs().closeSync(messages);
  }
}
