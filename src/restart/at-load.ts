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
export const [, scriptAtLoad] = process.argv;
/** The values are needed only where the system keeps no record of the start. */
export const blockAtLoad = binding.snapshot(binding.initialBlock() === undefined ? undefined : 0);
