// Finds the script on the command line and, from its path, the folder that the program started in.
import { builtin, nodeFs } from '../base/builtins';
import { deno, isBun } from '../runtime/which';
import { argvAtLoad, execArgvAtLoad, folderAtLoad, scriptAtLoad } from './at-load';

const nodePath = builtin('path', () => require('node:path') as typeof import('path'));

const hasAt = (args: string[], start: number, wanted: string[]): boolean =>
  start > 0 && wanted.every((text, index) => args[start + index] === text);

/** Node's command line is the executable, `execArgv`, an optional `--` and then the script. */
function positionAfterFlags(args: string[]): number | undefined {
  if (isBun || deno || !hasAt(args, 1, execArgvAtLoad)) return undefined;
  const next = 1 + execArgvAtLoad.length;
  if (args[next] === '--') return next + 1;
  // A flag stands here if the program has shortened `execArgv`.
  return args[next]?.startsWith('-') ? undefined : next;
}

/** Every runtime's command line ends with the script's own arguments. */
function positionBeforeArguments(args: string[]): number | undefined {
  const own = argvAtLoad.slice(2);
  const start = args.length - own.length;
  if (!hasAt(args, start, own)) return undefined;
  // Bun leaves a `--` after the script out of `argv`.
  return args[start - 1] === '--' ? start - 2 : start - 1;
}

/** `undefined` if the path does not exist, or may not be looked at. */
function withoutLinks(path: string | undefined): string | undefined {
  try {
    return path && nodeFs().realpathSync(path);
  } catch {
    return undefined;
  }
}

export interface StartingPoint {
  readonly folder: string | undefined;
  /** Set if `folder` is not known to be the original one, so that the script needs its full path. */
  readonly absoluteScript?: { readonly position: number; readonly path: string };
}

/**
 * Relative paths on the command line need the folder that the program was started in. If the program
 * changed folder before it loaded libc-env, the script still tells: the runtime has resolved the
 * script's path against that folder, and put the result into `process.argv[1]`.
 */
export function startingPoint(args: string[], shellFolder: string | undefined): StartingPoint {
  const path = nodePath();
  const position = positionAfterFlags(args) ?? positionBeforeArguments(args);
  const script = position ? args[position] : undefined;
  const absolute = scriptAtLoad ?? '';
  if (!position || !script || path.isAbsolute(script) || !path.isAbsolute(absolute)) {
    return { folder: folderAtLoad };
  }

  const steps = path.normalize(script).split(path.sep);
  const stepsDown = steps.filter((step) => !['', '.', '..'].includes(step));
  const aboveScript = path.resolve(absolute, ...stepsDown.map(() => '..'));
  function leadsToScript(folder: string | undefined): boolean {
    if (folder === undefined) return false;
    const resolved = path.resolve(folder, script ?? '');
    // Bun also follows the links in the script's path.
    return resolved === absolute || (isBun && withoutLinks(resolved) === absolute);
  }
  if (leadsToScript(folderAtLoad)) return { folder: folderAtLoad };
  const folder = [shellFolder, aboveScript].map(withoutLinks).find(leadsToScript);
  if (folder) return { folder };

  // A launcher may have put another program's path into `process.argv[1]`.
  const isSameScript = path.resolve(aboveScript, ...stepsDown) === absolute;
  return {
    folder: folderAtLoad,
    absoluteScript: isSameScript ? { position, path: absolute } : undefined,
  };
}
