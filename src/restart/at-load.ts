// Records what the program may change before it restarts.
import { binding } from '../addon/binding';
import { isElectron } from '../runtime/which';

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

/** On Linux, Chromium zeroes the system's record of the starting variables to make room for its title. */
export const hasRecordOfStart = !isElectron && binding.initialBlock() !== undefined;
/** With a record of the start, only the names are needed, so the values are cut off. */
export const blockAtLoad = binding.snapshot(hasRecordOfStart ? 0 : undefined);
