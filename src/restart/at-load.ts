// Records what the program may change before it restarts.
import { binding } from '../addon/binding';

export function currentFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

export const folderAtLoad = currentFolder();
export const argvAtLoad = [...process.argv];
export const execArgvAtLoad = [...process.execArgv];
export const scriptAtLoad = argvAtLoad[1];
/** Where the system keeps a record of the start, the values are cut off: only the names are needed. */
export const blockAtLoad = binding.snapshot(binding.initialBlock() === undefined ? undefined : 0);
