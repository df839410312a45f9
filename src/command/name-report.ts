// The report of `--name`: the history of one variable, its finding and the advice.
import { basename } from 'node:path';
import { adviceFor } from './advice';
import type { Diagnosis } from './finding';
import type { Access, History } from './history';
import type { Counts, TracedProcess } from './table';
import { bold, shortened, wrapWords } from './terminal';

// The report must fit on a screen of 24 lines, with the blank lines, the warnings and the next
// prompt.
const MOST_LINES = 19;
const LABEL_WIDTH = 27;

/** A row of the history: a label, and the items that are printed beside it, one on each line. */
type Row = [label: string, items: string[]];

function describeProcesses(processes: TracedProcess[]): string {
  const [first] = processes;
  const program = shortened(basename(first?.executable ?? ''), 16);
  const pids = new Set(processes.map(({ pid }) => pid));
  if (pids.size > 1) return `${String(pids.size)} ${program} processes`;
  return `${program} (pid ${String(first?.pid)})`;
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item))?.push(item);
  }
  return [...groups.values()];
}

function describeFound(found: (Counts | undefined)[]): string {
  const isSet = found.some((counts) => counts?.set);
  const isUnset = found.some((counts) => counts?.unset);
  if (isSet && isUnset) return ': set only at times';
  if (isSet) return ': it was set';
  return isUnset ? ': it was not set' : '';
}

function describeAccesses(accesses: Access[]): string[] {
  return groupBy(accesses, ({ who, process }) => `${who}\0${process.executable}`).map((group) => {
    const [first] = group;
    const where = describeProcesses(group.map(({ process }) => process));
    const found = describeFound(group.map((access) => access.found));
    if (!first || first.who === basename(first.process.executable)) return where + found;
    return `${shortened(first.who, 24)} in ${where}${found}`;
  });
}

const describePrograms = (processes: TracedProcess[]): string[] =>
  groupBy(processes, ({ executable }) => executable).map(describeProcesses);

function rowsOf({ history, similar }: Diagnosis): Row[] {
  const isWritten = history.writes.length > 0;
  const orNobody = (items: string[]): string[] => (items.length > 0 ? items : ['nobody']);
  const otherReads = describeAccesses(history.otherReads);
  const ofWrite: Row[] = [
    ['Read before the write by', orNobody(describeAccesses(history.readsBefore))],
    ['Written by', describeAccesses(history.writes)],
    ['Inherited by', describePrograms(history.inheritors)],
    ['Read after the write by', orNobody(describeAccesses(history.readsAfter))],
    ['Read without the write by', otherReads],
  ];
  const withoutWrite: Row[] = [
    ['Written by', ['nobody']],
    ['Read by', orNobody(otherReads)],
  ];
  const rows: Row[] = [
    ['At the start', [describeStart(history)]],
    ['Already set in', describePrograms(history.startedWith)],
    ...(isWritten ? ofWrite : withoutWrite),
    [
      'Similar names',
      similar.map((each) => `${shortened(each.name)} (${each.isWritten ? 'written' : 'read'})`),
    ],
  ];
  return rows.filter(([, items]) => items.length > 0);
}

function describeStart({ name, wasSetAtStart }: History): string {
  if (wasSetAtStart) return 'set';
  return name === 'LD_PRELOAD' ? 'not set, but tracing sets it' : 'not set';
}

function toLines([label, items]: Row, most: number): string[] {
  const shown = items.slice(0, most);
  const more = items.length > most ? `; ${String(items.length - most)} more with --all` : '';
  return shown.map((item, index) => {
    const start = index === 0 ? label : '';
    return `  ${start.padEnd(LABEL_WIDTH)}${item}${index === shown.length - 1 ? more : ''}`;
  });
}

/** A line that starts with spaces is code, and is never wrapped. */
function wrapStep(step: string): string[] {
  return step
    .split('\n')
    .flatMap((line) => (line.startsWith(' ') ? `  ${line}` : wrapWords(line.split(' '), '  ')));
}

/** Shows as many items of each row as fit in `room` lines, and at least one. */
function fitRows(rows: Row[], room: number): string[] {
  const linesWith = (most: number): string[] => rows.flatMap((row) => toLines(row, most));
  if (linesWith(Infinity).length <= room) return linesWith(Infinity);
  let most = Math.max(1, room);
  while (most > 1 && linesWith(most).length > room) most--;
  return linesWith(most);
}

/** Returns the lines of two sections: the history, and the finding with its advice. */
export function nameSections(diagnosis: Diagnosis, showsAll: boolean): string[][] {
  const { headline, steps } = adviceFor(diagnosis);
  const conclusion = [bold(headline), ...steps.flatMap(wrapStep)];
  const room = showsAll ? Infinity : MOST_LINES - 1 - conclusion.length;
  const heading = bold(`History of ${shortened(diagnosis.history.name)}`);
  return [[heading, ...fitRows(rowsOf(diagnosis), room)], conclusion];
}
