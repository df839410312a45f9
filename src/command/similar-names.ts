// Finds the traced names that differ so little from a given name that one may be a misspelling.
import type { TracedProcess } from './table';

const MOST_EDITS = 2;

export interface SimilarName {
  readonly name: string;
  readonly isWritten: boolean;
}

/** An edit adds, removes or replaces one character. */
function isWithinEdits(one: string, other: string, edits: number): boolean {
  if (one === other) return true;
  if (edits === 0 || Math.abs(one.length - other.length) > edits) return false;
  let same = 0;
  while (one[same] === other[same]) same++;
  const after = (skipInOne: number, skipInOther: number): boolean =>
    isWithinEdits(one.slice(same + skipInOne), other.slice(same + skipInOther), edits - 1);
  return after(1, 0) || after(0, 1) || after(1, 1);
}

/** Returns the names that were read or written and are like `wanted`, the nearest first. */
export function similarNames(wanted: string, processes: TracedProcess[]): SimilarName[] {
  const written = new Set(processes.flatMap(({ writes }) => writes.map(({ name }) => name)));
  const read = processes.flatMap(({ reads }) => reads.map(({ name }) => name));
  const others = [...new Set([...written, ...read])].filter((name) => name !== wanted);
  const found = new Set<string>();
  for (let edits = 0; edits <= MOST_EDITS; edits++) {
    for (const name of others) {
      if (isWithinEdits(name.toUpperCase(), wanted.toUpperCase(), edits)) found.add(name);
    }
  }
  return Array.from(found, (name) => ({ name, isWritten: written.has(name) }));
}
