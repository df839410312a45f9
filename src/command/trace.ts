// `libc-env trace`: runs a command with the tracer preloaded, and reports what the tracer recorded.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeWhole } from '../restart/output';
import { codeOf, CommandError } from './command-error';
import { diagnose } from './finding';
import { toJson } from './json';
import { openJsonFile } from './json-file';
import { tracerPath } from './preload';
import { toReport } from './report';
import type { TraceRequest } from './request';
import { canRunTraced, commandStartsWith, endAs, type Ending, runTraced } from './run';
import { createTable, readTable, type Trace } from './table';

/**
 * Runs `action`, and turns a system error such as EACCES into a CommandError that states `problem`.
 */
function orExplain<T>(problem: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof CommandError) throw error;
    throw new CommandError(`${problem} (${codeOf(error)})`);
  }
}

/** Opens the JSON file before the command runs, so that a bad path does not waste a long run. */
function prepareJson(path: string): (json: string) => void {
  const problem = `cannot write to ${path}`;
  const save = orExplain(problem, () => openJsonFile(path));
  return (json) => {
    orExplain(problem, () => {
      save(json);
    });
  };
}

function refuseIfUnsupported(): void {
  if (process.platform !== 'linux') {
    throw new CommandError('trace works only on Linux, as it needs LD_PRELOAD and /proc');
  }
  if (!canRunTraced) {
    throw new CommandError(
      'trace works only on Linux, and this addon was built for another system',
    );
  }
  if (!existsSync('/proc/self/maps')) {
    throw new CommandError('trace works only on Linux with /proc, which cannot be read here');
  }
}

function record(command: string[], names: string[]): { ending: Ending; recorded: Trace } {
  const problem = `cannot make the table in ${tmpdir()}; set TMPDIR to another folder`;
  const folder = orExplain(problem, () => mkdtempSync(resolve(tmpdir(), 'libc-env-trace-')));
  try {
    const path = join(folder, 'table');
    const table = orExplain(problem, () => createTable(path, names));
    const ending = runTraced(command, tracerPath(folder), path);
    return { ending, recorded: readTable(table) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function trace({ command, names, showsAll, jsonFile }: TraceRequest): void {
  refuseIfUnsupported();
  const saveJson = jsonFile === undefined ? undefined : prepareJson(jsonFile);
  const { ending, recorded } = record(command, names);
  const diagnoses = names.map((name) =>
    diagnose(name, commandStartsWith(name), recorded.processes),
  );
  writeWhole(2, Buffer.from(toReport(recorded, diagnoses, ending.pid, showsAll)));
  saveJson?.(toJson(recorded, diagnoses));
  endAs(ending);
}
