// Runs the traced command as a shell would, and then exits with the command's status or signal.
import { binding } from '../addon/binding';
import { type Bytes, decode, decodeLossily, encode, fromBlock, toBlock } from '../base/bytes';
import { type Failure, nativeError } from '../base/errors';
import { initialVariables } from '../core/initial';
import { liveBlock, type RawVariables, rawVariables } from '../core/snapshot';
import { restartBinding } from '../restart/binding';
import { inheritedDescriptors } from '../restart/descriptors';
import { codeOf, CommandError } from './command-error';
import { withTracer } from './preload';
import { TABLE_VARIABLE } from './table';

export interface Ending {
  readonly pid: number;
  readonly status: number;
  /** The signal that killed the command, or 0 if the command exited by itself. */
  readonly signal: number;
}

/** The functions of native/tracing/bindings.cc. */
const tracingBinding = binding as unknown as {
  /**
   * Runs a command, and forwards signals to it until it has ended. In `args` and `entries` (the
   * environment), each item is followed by a NUL. The command inherits `descriptors`.
   */
  runCommand(args: Bytes, entries: Bytes, descriptors: number[]): Ending | Failure;
  /** Kills this process with the signal. */
  dieOf(signal: number): void;
};

/** Only the addon's Linux back end can run a traced command. */
export const canRunTraced = 'runCommand' in tracingBinding;

/** The variables that this process was started with. Node has changed some of them since. */
const startingVariables = (): RawVariables => initialVariables() ?? rawVariables(liveBlock());

export function commandStartsWith(name: string): boolean {
  return startingVariables().has(encode(name) as Bytes);
}

/**
 * Returns the command's arguments as the bytes that the user passed, because process.argv garbles
 * bytes that are not UTF-8. If the original bytes have been overwritten, the text is used.
 */
function exactArguments(command: string[]): Bytes[] {
  const all = fromBlock(restartBinding.howLaunched().commandLine);
  const last = all.slice(-command.length);
  const isIntact = command.every(
    (text, index) => decodeLossily(last[index] ?? ('\0' as Bytes)) === text,
  );
  return isIntact ? last : command.map((text) => encode(text) as Bytes);
}

function entriesFor(tracer: string, table: string): Bytes[] {
  const variables = new Map(startingVariables());
  const set = (name: Bytes, text: string): void =>
    void variables.set(name, { name, value: encode(text) as Bytes });
  const preloaded = variables.get('LD_PRELOAD' as Bytes)?.value;
  set('LD_PRELOAD' as Bytes, withTracer(tracer, preloaded && decode(preloaded)));
  set(TABLE_VARIABLE as Bytes, table);
  return Array.from(variables.values(), ({ name, value }) => `${name}=${value}` as Bytes);
}

export function runTraced(command: string[], tracer: string, table: string): Ending {
  const descriptors = [0, 1, 2, ...inheritedDescriptors()];
  const ending = tracingBinding.runCommand(
    toBlock(exactArguments(command)),
    toBlock(entriesFor(tracer, table)),
    descriptors,
  );
  if (typeof ending !== 'number') return ending;
  // A shell would take `NAME=value` for an assignment, and the value must not be printed.
  const name = JSON.stringify(command[0]?.replace(/=.*/s, '=...'));
  const code = codeOf(nativeError(ending, 'spawn', name));
  if (code === 'ENOENT') throw new CommandError(`the command ${name} was not found`, 127);
  throw new CommandError(`the command ${name} cannot be run (${code})`, 126);
}

export function endAs({ status, signal }: Ending): void {
  process.exitCode = status;
  if (signal !== 0) tracingBinding.dieOf(signal);
}
