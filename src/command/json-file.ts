// The file of `--json`. A malformed .env can turn parts of a secret into names, so it is private.
import { fchmodSync, fstatSync, ftruncateSync, openSync, statSync, writeFileSync } from 'node:fs';
import { writeWhole } from '../restart/output';

const OWNER_ONLY = 0o600;

/** The descriptor, if the path leads to our own standard output or error, as /dev/stdout does. */
function ownStreamAt(path: string): number | undefined {
  const target = statSync(path, { bigint: true, throwIfNoEntry: false });
  return [1, 2].find((descriptor) => {
    const stream = fstatSync(descriptor, { bigint: true });
    return stream.dev === target?.dev && stream.ino === target.ino;
  });
}

/** Returns the function that fills the file. Until then, the file keeps what it holds. */
export function openJsonFile(path: string): (json: string) => void {
  const stream = ownStreamAt(path);
  // A stream may be redirected to a file, whose mode and earlier output are the caller's.
  if (stream !== undefined) {
    return (json) => {
      writeWhole(stream, Buffer.from(json));
    };
  }
  const file = openSync(path, 'a', OWNER_ONLY);
  const stats = fstatSync(file);
  const isOpenToOthers = (stats.mode & 0o077) !== 0;
  if (stats.isFile() && isOpenToOthers) fchmodSync(file, OWNER_ONLY);
  return (json) => {
    if (stats.isFile()) ftruncateSync(file);
    writeFileSync(file, json);
  };
}
