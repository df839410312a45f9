// The text report. With --name, it has a history for each name. Without, it lists the late writes,
// the names that each library asked for, and the names that were read most.
import type { Diagnosis } from './finding';
import { findLateWrites, type Late } from './late';
import { nameSections } from './name-report';
import { isByRuntime, libraryName } from './readers';
import type { Read, Trace, TracedProcess } from './table';
import { bold, printable, red, wrapWords } from './terminal';
import { nameAndLibrary, sumOfReads, totalsBy } from './totals';

// These limits keep the report short. --all lifts the first three.
const MOST_LATE_WRITES = 8;
const MOST_LIBRARIES = 6;
const MOST_NAMES = 80;
const MOST_READ = 5;

const NOTHING_TRACED =
  'Nothing was traced. A program that is linked statically, or is privileged, does not load the tracer.';

const ASK_BY_NAME = '  To ask about one variable, run: libc-env trace --name NAME -- COMMAND';

const NOTHING_LATE = [
  bold('The trace saw no late write.'),
  '  That does not mean that every setting arrived. Writes in Jest, in workers and on Bun do not',
  '  reach the trace, and a later read in JavaScript hides an early one.',
  ASK_BY_NAME,
];

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** Returns the lines for the first `most` items, and a line that says how many are left out. */
function firstOf<Item>(items: Item[], most: number, toLines: (item: Item) => string[]): string[] {
  const lines = items.slice(0, most).flatMap(toLines);
  return items.length > most
    ? [...lines, `  and ${String(items.length - most)} more; see --all`]
    : lines;
}

function lateSection(processes: TracedProcess[], showsAll: boolean): string[] {
  const merge = (one: Late, other: Late): Late => ({
    ...one,
    readers: [...new Set([...one.readers, ...other.readers])],
  });
  const late = totalsBy([...findLateWrites(processes).values()].flat(), ({ name }) => name, merge);
  if (late.length === 0) return NOTHING_LATE;
  const lines = firstOf(
    late,
    showsAll ? Infinity : MOST_LATE_WRITES,
    ({ name, readers, advice }) => [
      `  ${red(printable(name))} had already been read by ${printable(readers.join(' and '))}.`,
      ...wrapWords(printable(advice).split(' '), '    '),
    ],
  );
  return [bold(`${counted(late.length, 'write')} came too late`), ...lines, ASK_BY_NAME];
}

function namesOfLibrary(reads: Read[], showsAll: boolean): string[] {
  const words = (isSet: boolean): string[] => {
    const names = reads
      .filter(({ setCount }) => setCount > 0 === isSet)
      .map(({ name }) => printable(name));
    const shown = names.sort().slice(0, showsAll ? Infinity : MOST_NAMES);
    return shown.length < names.length
      ? [...shown, `and ${String(names.length - shown.length)} more; see --all`]
      : shown;
  };
  const list = (label: string, names: string[]): string[] =>
    names.length > 0 ? wrapWords([label, ...names], '    ') : [];
  return [...list('set:', words(true)), ...list('not set:', words(false))];
}

function librariesSection(processes: TracedProcess[], showsAll: boolean): string[] {
  const chosen = processes.flatMap((owner) =>
    owner.reads.filter((read) => showsAll || !isByRuntime(read, owner)),
  );
  const readsByLibrary = new Map<string, Read[]>();
  for (const read of totalsBy(chosen, nameAndLibrary, sumOfReads)) {
    if (!readsByLibrary.has(read.library)) readsByLibrary.set(read.library, []);
    readsByLibrary.get(read.library)?.push(read);
  }
  if (readsByLibrary.size === 0) return [bold('No native library asked for a variable.')];
  const lines = firstOf(
    [...readsByLibrary],
    showsAll ? Infinity : MOST_LIBRARIES,
    ([library, reads]) => [
      `  ${printable(libraryName(library))}`,
      ...namesOfLibrary(reads, showsAll),
    ],
  );
  return [bold('What native libraries asked for'), ...lines];
}

function mostReadSection(processes: TracedProcess[]): string[] {
  const totals = totalsBy(
    processes.flatMap(({ reads }) => reads),
    ({ name }) => name,
    sumOfReads,
  );
  const all = totals.reduce((sum, { count }) => sum + count, 0);
  const top = totals.sort((one, other) => other.count - one.count).slice(0, MOST_READ);
  const heading = `Most read, of ${counted(all, 'read')} in ${counted(processes.length, 'process', 'processes')}`;
  return [
    bold(heading),
    ...wrapWords(
      top.map(({ name, count }) => `${printable(name)} (${count.toLocaleString('en')})`),
      '  ',
    ),
  ];
}

function warnings({ processes, hasLeftSomeOut }: Trace, commandPid: number): string[] {
  const lines = [];
  if (!processes.some(({ pid }) => pid === commandPid)) {
    lines.push('The command itself was not traced, only programs that it started.');
  }
  if (hasLeftSomeOut) {
    lines.push(
      'There were too many distinct names, so some were left out, and a finding may be wrong.',
    );
  }
  return lines;
}

function overview(processes: TracedProcess[], showsAll: boolean): string[][] {
  return [
    lateSection(processes, showsAll),
    librariesSection(processes, showsAll),
    mostReadSection(processes),
  ];
}

export function toReport(
  trace: Trace,
  diagnoses: Diagnosis[],
  commandPid: number,
  showsAll: boolean,
): string {
  const { processes } = trace;
  if (processes.length === 0) return `\n${bold(NOTHING_TRACED)}\n`;
  const body =
    diagnoses.length > 0
      ? diagnoses.flatMap((diagnosis) => nameSections(diagnosis, showsAll))
      : overview(processes, showsAll);
  const sections = [...body, warnings(trace, commandPid)];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `\n${lines.join('\n')}\n`)
    .join('');
}
