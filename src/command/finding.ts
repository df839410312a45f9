// Draws one conclusion from a variable's history. docs/tracing.md has the table of findings.
import { type History, historyOf } from './history';
import { type SimilarName, similarNames } from './similar-names';
import { isStartUpVariable } from './start-up';
import type { TracedProcess } from './table';

export type Finding =
  'not-written' | 'read-at-start' | 'read-before-write' | 'not-read' | 'read-after-write';

export interface Diagnosis {
  readonly history: History;
  readonly finding: Finding;
  readonly similar: SimilarName[];
  /** The processes that are the second run of `restartWith` or `restartFor`. */
  readonly restarts: TracedProcess[];
}

function findingOf({ name, readsBefore, writes, readsAfter }: History): Finding {
  if (writes.length === 0) return 'not-written';
  // A program that called execve wrote for the program that replaced it. Whatever the first program
  // had read is gone, so those reads do not count.
  const early = readsBefore.filter(({ process }) => !process.isReplaced);
  if (isStartUpVariable(name) && early.some(({ isByRuntime }) => isByRuntime)) {
    return 'read-at-start';
  }
  if (early.length > 0) return 'read-before-write';
  return readsAfter.length === 0 ? 'not-read' : 'read-after-write';
}

// A restart sets LIBC_ENV_RESTARTED for the second run, which removes it on loading libc-env.
const isSecondRun = ({ variables }: TracedProcess): boolean =>
  variables.get('LIBC_ENV_RESTARTED')?.firstWrite === 'removal';

export function diagnose(
  name: string,
  wasSetAtStart: boolean,
  processes: TracedProcess[],
): Diagnosis {
  const history = historyOf(name, wasSetAtStart, processes);
  const finding = findingOf(history);
  const mayBeMisspelt = finding === 'not-written' || finding === 'not-read';
  return {
    history,
    finding,
    similar: mayBeMisspelt ? similarNames(name, processes) : [],
    restarts: processes.filter(isSecondRun),
  };
}
