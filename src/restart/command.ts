// Finds the command line and the folder that the program was started with.
import { builtin, nodeFs } from '../base/builtins';
import { type Bytes, decodeLossily, encode, fromBlock } from '../base/bytes';
import { deno, isBun } from '../runtime/which';
import { folderAtLoad, scriptAtLoad } from './at-load';
import { restartBinding } from './binding';
import { Refusal, SET_IT_OUTSIDE } from './refusal';

const nodePath = builtin('path', () => require('node:path') as typeof import('path'));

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

export function startingArguments(): Bytes[] {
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

export function scriptCameFromStream(): boolean {
  if (process.execArgv.some((flag) => NEEDS_NO_SCRIPT.test(flag))) return false;
  return NAME_OF_STREAM.test(scriptAtLoad ?? '-');
}

/**
 * Relative paths in the arguments need the folder that the program was started in. If it moved
 * before it loaded us, only the script's two spellings can tell. `args` may get the absolute one.
 */
export function startingFolder(args: Bytes[], shellFolder: Bytes | undefined): string | undefined {
  const path = nodePath();
  const absolute = scriptAtLoad ?? '';
  const texts = args.map(decodeLossily);
  const index = texts.findIndex(
    (text, at) => at > 0 && path.basename(text) === path.basename(absolute),
  );
  const script = texts[index];
  const isRelative = script && !path.isAbsolute(script) && path.isAbsolute(absolute);
  if (!isRelative || texts.includes(absolute) || isSingleExecutable()) return folderAtLoad;
  const derived = absolute.slice(0, -path.normalize(script).length);
  const folder = [folderAtLoad, shellFolder && decodeLossily(shellFolder), derived].find(
    (each) => each && path.resolve(each, script) === absolute && nodeFs().existsSync(each),
  );
  if (folder) return folder;
  args[index] = encode(absolute) as Bytes;
  return folderAtLoad;
}
