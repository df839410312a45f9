// Decides which writes came too late, and what to do about each. docs/tracing.md states the rules.
import { isByRuntime, readerName, runsJavaScript, total } from './readers';
import { isLocaleVariable, isOptionsOfEnvFile, isRuntimeSetting, readerAtStart } from './start-up';
import type { Read, TracedProcess, Write } from './table';

export interface Late {
  readonly name: string;
  /** In words: a library's file name, `JavaScript`, or whoever reads it as a process starts. */
  readonly readers: string[];
  readonly advice: string;
}

/** As libvips does with VIPSHOME: it looks, sets a default, and reads that in another place. */
function hasReadOwnWrite({ name, library }: Read, owner: TracedProcess): boolean {
  const isOwn = (access: Read | Write): boolean =>
    access.name === name && access.library === library;
  return (
    owner.writes.some(isOwn) && owner.reads.some((other) => isOwn(other) && total(other.later) > 0)
  );
}

function hasMissedWrite(read: Read, owner: TracedProcess): boolean {
  if (total(read.later) > 0) return false;
  if (!isByRuntime(read, owner)) {
    return total(read.early) > 0 && !hasReadOwnWrite(read, owner);
  }
  // To read a value and then change it is ordinary, and so is to set one for a while and remove it.
  return read.early.unset > 0 && owner.variables.get(read.name)?.isSetByLastWrite === true;
}

function missedAtStart(name: string, owner: TracedProcess): string | undefined {
  // Without the tracer, there may have been none to remove.
  const isRemoval = owner.variables.get(name)?.firstWrite === 'removal';
  return name === 'LD_PRELOAD' && isRemoval ? undefined : readerAtStart(name);
}

function startUpAdvice(name: string): string {
  const forLocale = isLocaleVariable(name) ? ' For Intl there is also libc-env/locale.' : '';
  return (
    `Set it in the shell, or call restartWith({ ${name}: ... }) first; for tests, in the runner's ` +
    `config file. Children do get the new value.${forLocale}`
  );
}

function adviceFor(name: string, missed: Read[], owner: TracedProcess): string {
  const byLibrary = missed.filter((read) => !isByRuntime(read, owner));
  const isForNode = isRuntimeSetting(name) && byLibrary.length < missed.length;
  if (isForNode || missedAtStart(name, owner)) return startUpAdvice(name);
  if (byLibrary.length > 0) return 'Write it before that library loads.';
  if (missed.some(({ isJavaScript }) => isJavaScript)) {
    return 'Write it before the module that reads it loads.';
  }
  return 'Write it earlier, or set it in the shell.';
}

function lateWritesOf(owner: TracedProcess, reads: Read[]): Late[] {
  const missedByName = new Map<string, Read[]>(owner.writes.map(({ name }) => [name, []]));
  for (const read of reads) {
    const missed = missedByName.get(read.name);
    if (missed && hasMissedWrite(read, owner)) missed.push(read);
  }
  return [...missedByName].flatMap(([name, missed]) => {
    if (isOptionsOfEnvFile(name, owner)) return [];
    const readers = new Set(missed.map(readerName));
    const atStart = missedAtStart(name, owner);
    if (atStart) readers.add(atStart);
    return readers.size > 0
      ? [{ name, readers: [...readers], advice: adviceFor(name, missed, owner) }]
      : [];
  });
}

function lateIn(owner: TracedProcess): Late[] {
  // A program that went on to execve, as in a restart, wrote for the next one.
  if (owner.isReplaced) return [];
  // A program without JavaScript, such as git, looks at a name and then sets it for its children.
  const isTool = !runsJavaScript(owner);
  const reads = owner.reads.filter((read) => !isTool || !isByRuntime(read, owner));
  return lateWritesOf(owner, reads);
}

export function findLateWrites(processes: TracedProcess[]): Map<TracedProcess, Late[]> {
  return new Map(processes.map((each) => [each, lateIn(each)]));
}
