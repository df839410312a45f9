// For the report without `--name`: decides which writes came too late, and what to do about each.
//
// A write is late if some call site read the name before the write and never afterwards. All the
// JavaScript in a process counts as one call site. The functions below make the exceptions.
import { isByRuntime, readerName, runsJavaScript, total } from './readers';
import { isLocaleVariable, isOptionsOfEnvFile, isRuntimeSetting, readerAtStart } from './start-up';
import type { Read, TracedProcess, Write } from './table';

export interface Late {
  readonly name: string;
  /** In words: a library's file name, `JavaScript`, or whoever reads it as a process starts. */
  readonly readers: string[];
  readonly advice: string;
}

/**
 * Whether a library set its own default and then read that from another place in its code, as
 * libvips does with VIPSHOME. The library's first read has then missed nothing.
 */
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
  // Programs often read a value in order to change it, or set a variable for a while and then
  // remove it. Neither is a mistake, so only a read that found nothing counts, if the variable
  // stays set.
  return read.early.unset > 0 && owner.variables.get(read.name)?.isSetByLastWrite === true;
}

function missedAtStart(name: string, owner: TracedProcess): string | undefined {
  // The trace itself sets LD_PRELOAD. In an untraced run, this removal might have changed nothing.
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
  // A program that called execve, as in a restart, wrote for the program that replaced it.
  if (owner.isReplaced) return [];
  // A program without JavaScript, such as git, often checks a variable and then sets it for its
  // children. So only the reads of its libraries count.
  const isTool = !runsJavaScript(owner);
  const reads = owner.reads.filter((read) => !isTool || !isByRuntime(read, owner));
  return lateWritesOf(owner, reads);
}

export function findLateWrites(processes: TracedProcess[]): Map<TracedProcess, Late[]> {
  return new Map(processes.map((each) => [each, lateIn(each)]));
}
