// Reads and edits variables that are lists of directories, such as PATH.
import { toAssignment, writableName } from '../base/arguments';
import { encode } from '../base/bytes';
import { quote, wrongType, wrongValue } from '../base/errors';
import { isWindows } from '../base/platform';
import { readForProgram } from '../core/cache';
import { identity } from '../core/identity';
import { modify } from '../core/write';

const DELIMITER = isWindows ? ';' : ':';
// On Windows, a semicolon inside double quotes does not separate entries. Empty entries have no
// meaning there, and are dropped.
const WINDOWS_ENTRY = /(?:[^;"]|"[^"]*"?)+/g;

/** Splits a list into its entries, keeping any quotes. */
function split(list: string | undefined): string[] {
  if (!list) return [];
  return isWindows ? (list.match(WINDOWS_ENTRY) ?? []) : list.split(DELIMITER);
}

function unquote(entry: string): string {
  return isWindows ? entry.replaceAll('"', '') : entry;
}

function directoryIdentity(entry: string): string | undefined {
  const bytes = encode(unquote(entry));
  return bytes && identity(bytes);
}

function toEntry(name: string, dir: unknown): string {
  const what = `A directory for ${quote(name)}`;
  if (typeof dir !== 'string') throw wrongType(what, 'a string', dir);
  if (dir === '') throw wrongValue(`${what} cannot be empty; write '.' for the current one`);
  const forbidden = isWindows ? '"' : DELIMITER;
  if (dir.includes(forbidden)) {
    throw wrongValue(`${what} cannot hold '${forbidden}'; add one at a time`);
  }
  return dir.includes(DELIMITER) ? `"${dir}"` : dir;
}

export function getPaths(name: string): string[] {
  const dirs = split(readForProgram(name)).map(unquote);
  return isWindows ? dirs.filter((dir) => dir !== '') : dirs;
}

export function addPath(name: string, dir: unknown, place: 'first' | 'last'): void {
  const nameBytes = writableName(name, 'setenv');
  const entry = toEntry(name, dir);
  const id = directoryIdentity(entry);
  modify(nameBytes, (list) => {
    const others = split(list)
      .filter((other) => directoryIdentity(other) !== id)
      // Close an unbalanced quote, which would otherwise swallow the entries that follow it.
      .map((other) => (isWindows && other.split('"').length % 2 === 0 ? `${other}"` : other));
    const entries = place === 'first' ? [entry, ...others] : [...others, entry];
    return toAssignment(name, entries.join(DELIMITER)).value;
  });
}
