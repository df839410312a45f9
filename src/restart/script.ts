// Finds the script's path on the command line, and uses it to work out the working directory that
// the program was started in.
import { builtin, nodeFs } from '../base/builtins';
import { deno, isBun } from '../runtime/which';
import { argvAtLoad, execArgvAtLoad, folderAtLoad, scriptAtLoad } from './at-load';

const nodePath = builtin('path', () => require('node:path') as typeof import('path'));

const hasAt = (args: string[], start: number, wanted: string[]): boolean =>
  start > 0 && wanted.every((text, index) => args[start + index] === text);

/**
 * Finds the script from the start of the command line. Node's consists of the executable,
 * `execArgv`, an optional `--`, and then the script.
 */
function positionAfterFlags(args: string[]): number | undefined {
  if (isBun || deno || !hasAt(args, 1, execArgvAtLoad)) return undefined;
  const next = 1 + execArgvAtLoad.length;
  if (args[next] === '--') return next + 1;
  // If the program has removed items from `execArgv`, this is a flag and not the script.
  return args[next]?.startsWith('-') ? undefined : next;
}

/**
 * Finds the script from the end of the command line, which in every runtime consists of the
 * script's own arguments.
 */
function positionBeforeArguments(args: string[]): number | undefined {
  const own = argvAtLoad.slice(2);
  const start = args.length - own.length;
  if (!hasAt(args, start, own)) return undefined;
  // If a `--` follows the script, Bun omits it from `process.argv`.
  // https://github.com/oven-sh/bun/issues/13984
  return args[start - 1] === '--' ? start - 2 : start - 1;
}

/** Resolves symbolic links. Returns `undefined` if the path does not exist or is not accessible. */
function withoutLinks(path: string | undefined): string | undefined {
  try {
    return path && nodeFs().realpathSync(path);
  } catch {
    return undefined;
  }
}

export interface StartingPoint {
  readonly folder: string | undefined;
  /**
   * Set if `folder` may not be the original working directory. The script's relative path, at
   * `position` on the command line, must then be replaced with the absolute `path`.
   */
  readonly absoluteScript?: { readonly position: number; readonly path: string };
}

/**
 * Finds the original working directory, which relative paths on the command line depend on. If the
 * program changed directory before it loaded libc-env, the script's path still reveals the
 * original: the runtime resolved that path against it, and put the result in `process.argv[1]`.
 * `shellFolder` is the value of `PWD` that the process was started with.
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
  const leadsToScript = (folder: string | undefined): boolean => {
    if (folder === undefined) return false;
    const resolved = path.resolve(folder, script);
    // Bun also resolves symbolic links in the script's path.
    // https://github.com/oven-sh/bun/issues/2900
    return resolved === absolute || (isBun && withoutLinks(resolved) === absolute);
  };
  if (leadsToScript(folderAtLoad)) return { folder: folderAtLoad };
  const folder = [shellFolder, aboveScript].map(withoutLinks).find(leadsToScript);
  if (folder) return { folder };

  // A launcher may have put another program's path in `process.argv[1]`, so that path is used only
  // if it ends with the script's path from the command line.
  const isSameScript = path.resolve(aboveScript, ...stepsDown) === absolute;
  return {
    folder: folderAtLoad,
    absoluteScript: isSameScript ? { position, path: absolute } : undefined,
  };
}
