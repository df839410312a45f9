// Finds the command line and the folder that the program was started with.
import { type Bytes, decodeLossily, encode, fromBlock } from '../base/bytes';
import { deno, isBun } from '../runtime/which';
import { execArgvAtLoad, folderAtLoad, scriptAtLoad } from './at-load';
import { restartBinding } from './binding';
import { Refusal, SET_IT_OUTSIDE } from './refusal';
import { startingPoint } from './script';

// process.argv and execArgv are rewritten by Node and by programs; the report's list is not.
function reportedArguments(): string[] {
  const report = process.report as NodeJS.ProcessReport & { excludeNetwork: boolean };
  const { excludeNetwork } = report;
  report.excludeNetwork = true;
  const { commandLine } = (report.getReport() as { header: { commandLine: string[] } }).header;
  report.excludeNetwork = excludeNetwork;
  return isSingleExecutable() ? commandLine.slice(1) : commandLine;
}

const isSingleExecutable = (): boolean =>
  scriptAtLoad === process.execPath || scriptAtLoad === process.argv0;

function startingArguments(): Bytes[] {
  const raw = fromBlock(restartBinding.howLaunched().commandLine);
  // They are of no use once a new process.title has overwritten them.
  const [first] = raw;
  if (first !== undefined && (deno || decodeLossily(first) === process.argv0)) return raw;
  if (isBun || deno) throw new Refusal(`this runtime hides its command line; ${SET_IT_OUTSIDE}`);
  return reportedArguments().map((text) => encode(text) as Bytes);
}

const NEEDS_NO_SCRIPT = /^(?:-e|-p|-pe|--eval|--print|--test)(?:=|$)/;
// What a shell, Bun and Deno call standard input or a pipe.
const NAME_OF_STREAM = /^(?:-$|\/dev\/stdin$|\/(?:dev|proc\/\w+)\/fd\/)|\[stdin\]$|\$deno\$stdin/;

const hasScript = (): boolean => !execArgvAtLoad.some((flag) => NEEDS_NO_SCRIPT.test(flag));

export function scriptCameFromStream(): boolean {
  return hasScript() && NAME_OF_STREAM.test(scriptAtLoad ?? '-');
}

export interface Command {
  readonly args: Bytes[];
  readonly folder: string | undefined;
}

/** `shellFolder` is the value of `PWD` that the process was started with. */
export function startingCommand(shellFolder: Bytes | undefined): Command {
  const args = startingArguments();
  if (isSingleExecutable() || !hasScript()) return { args, folder: folderAtLoad };
  const { folder, absoluteScript } = startingPoint(
    args.map(decodeLossily),
    shellFolder && decodeLossily(shellFolder),
  );
  if (absoluteScript) args[absoluteScript.position] = encode(absoluteScript.path) as Bytes;
  return { args, folder };
}
