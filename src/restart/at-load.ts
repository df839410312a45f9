// What the program may change before it restarts.
export function currentFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

export const folderAtLoad = currentFolder();
export const [, scriptAtLoad] = process.argv;
