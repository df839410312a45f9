// Collects what happened to one variable in all processes, for `--name`.
import { isByRuntime, libraryName, readerName, runsJavaScript, total } from './readers';
import { isOptionsOfEnvFile, isReadAsRuntimeStarts, readerAtStart } from './start-up';
import {
  type Counts,
  type Read,
  TABLE_VARIABLE,
  type TracedProcess,
  type Variable,
  type Write,
} from './table';

/** A reader or a writer, in one process. */
export interface Access {
  /** The name to print, such as `JavaScript` or a library's file name. */
  readonly who: string;
  readonly process: TracedProcess;
  /** How often a reader found the variable set and not set, if the tracer saw the reads. */
  readonly found?: Counts;
  /** Whether the reader is the loader, libc or the runtime, which includes all JavaScript. */
  readonly isByRuntime?: boolean;
}

export interface History {
  readonly name: string;
  readonly wasSetAtStart: boolean;
  /**
   * Processes that started with the variable set, although their parent had started without it and
   * they inherited no write. For example, a shell ran `NAME=1 node`.
   */
  readonly startedWith: TracedProcess[];
  /** The reads in a writing process before its first write. */
  readonly readsBefore: Access[];
  readonly writes: Access[];
  /**
   * The reads that got a write: later in the writing process, or in a child that inherited the
   * write and made no write itself.
   */
  readonly readsAfter: Access[];
  /** The reads that no write can have reached. */
  readonly otherReads: Access[];
  /** Processes that inherited a write. */
  readonly inheritors: TracedProcess[];
  /**
   * Whether a read directly before a first write was left out as the writer's own check, as in
   * `process.env.PORT ??= '80'`.
   */
  hasWritersCheck: boolean;
  /** Whether a writing process listed or copied process.env before its first write. */
  isCopiedBefore: boolean;
  /** Whether some process listed or copied process.env with the written value in it. */
  isCopiedAfter: boolean;
  /** Whether some process changed the variable more than once. */
  isRewritten: boolean;
}

/** Whether a reader that found the variable set, or not set, has thereby seen a write. */
interface Outcome {
  readonly set: boolean;
  readonly unset: boolean;
}

const UNTOUCHED: Variable = {
  firstWrite: 'not yet',
  isSetByLastWrite: false,
  wasSetAtStart: false,
  listingReads: 0,
};

const variableIn = (owner: TracedProcess, name: string): Variable =>
  owner.variables.get(name) ?? UNTOUCHED;

/**
 * A removal counts only if it is the first write. A removal that follows an assignment, as at the
 * end of `ENV.with`, merely undoes the write that the user is asking about.
 */
function outcomeOf({ firstWrite, isSetByLastWrite }: Variable): Outcome {
  return { set: firstWrite === 'assignment' || isSetByLastWrite, unset: firstWrite === 'removal' };
}

/** Whether the process inherited a write that its parent or an earlier ancestor had made. */
function inheritsWrite(
  owner: TracedProcess,
  name: string,
  inheritors: Set<TracedProcess>,
): boolean {
  if (!owner.origin) return false;
  const { process: parent, lastOrder } = owner.origin;
  const { wasSetAtStart } = variableIn(owner, name);
  const inParent = variableIn(parent, name);
  // A parent can pass any environment to a child, so also check that the child started with the
  // variable set or removed as the write left it.
  if (parent.writes.some((write) => write.name === name && write.order <= lastOrder)) {
    return wasSetAtStart ? outcomeOf(inParent).set : outcomeOf(inParent).unset;
  }
  return inheritors.has(parent) && wasSetAtStart === inParent.wasSetAtStart;
}

/** Leaves out the reads that only listed or copied process.env, which say nothing about this name. */
function byName(read: Read, counts: Counts, listingReads: number): Counts {
  if (!read.isJavaScript) return counts;
  return { unset: counts.unset, set: Math.max(0, counts.set - listingReads) };
}

function addRead(list: Access[], read: Read, found: Counts, owner: TracedProcess): void {
  if (total(found) === 0) return;
  list.push({
    who: readerName(read),
    process: owner,
    found,
    isByRuntime: isByRuntime(read, owner),
  });
}

/** A write from the file that implements process.env, such as `node`, is made for JavaScript. */
function writerName({ library }: Write, owner: TracedProcess): string {
  const isRuntime = owner.reads.some((read) => read.isJavaScript && read.library === library);
  return isRuntime ? 'JavaScript' : libraryName(library);
}

/**
 * Whether the process listed or copied process.env before these writes. No program asks for the
 * tracer's own variable by name, so a read of that variable by JavaScript means a listing.
 */
function isListedBefore(writes: Write[], owner: TracedProcess): boolean {
  const listing = owner.reads.find((read) => read.isJavaScript && read.name === TABLE_VARIABLE);
  return listing !== undefined && writes.every(({ order }) => listing.order < order);
}

function addReadsAtStart(history: History, owner: TracedProcess, reads: Read[]): void {
  const { name, readsBefore } = history;
  const isSeen = reads.some((read) => isByRuntime(read, owner) && total(read.early) > 0);
  // The runtime has taken its start-up settings even if the tracer saw no read: Bun reads its
  // settings without getenv, and ICU does not ask for LANG if LC_ALL is set.
  const isUnseen = !isSeen && isReadAsRuntimeStarts(name) && runsJavaScript(owner);
  const who = isUnseen ? 'start-up code' : readerAtStart(name);
  if (who) readsBefore.push({ who, process: owner, isByRuntime: true });
}

function addWriter(history: History, owner: TracedProcess, reads: Read[], writes: Write[]): void {
  const variable = variableIn(owner, history.name);
  const outcome = outcomeOf(variable);
  // Node obeys this NODE_OPTIONS before it writes the variable, so the order of the calls misleads.
  if (isOptionsOfEnvFile(history.name, owner)) {
    history.writes.push({ who: '--env-file', process: owner });
    history.readsAfter.push({ who: 'start-up code', process: owner });
    return;
  }
  addReadsAtStart(history, owner, reads);
  for (const write of writes) {
    history.writes.push({ who: writerName(write, owner), process: owner });
  }
  if (writes.reduce((sum, { count }) => sum + count, 0) > 1) history.isRewritten = true;
  if (isListedBefore(writes, owner)) history.isCopiedBefore = true;
  if (variable.listingReads > 0) history.isCopiedAfter = true;
  for (const read of reads) {
    if (read.isWritersCheck) history.hasWritersCheck = true;
    addRead(history.readsBefore, read, read.early, owner);
    const { set, unset } = byName(read, read.later, variable.listingReads);
    const reached = { set: outcome.set ? set : 0, unset: outcome.unset ? unset : 0 };
    const missed = { set: set - reached.set, unset: unset - reached.unset };
    addRead(history.readsAfter, read, reached, owner);
    addRead(history.otherReads, read, missed, owner);
  }
}

function addInheritor(history: History, owner: TracedProcess, reads: Read[]): void {
  const who = readerAtStart(history.name);
  if (who) history.readsAfter.push({ who, process: owner });
  if (owner.listingReads > 0 && variableIn(owner, history.name).wasSetAtStart) {
    history.isCopiedAfter = true;
  }
  addReadsWithoutWrite(history.readsAfter, owner, reads);
}

/** `read.early` counts the reads before this process's own first write, which here is all of them. */
function addReadsWithoutWrite(list: Access[], owner: TracedProcess, reads: Read[]): void {
  for (const read of reads) {
    addRead(list, read, byName(read, read.early, owner.listingReads), owner);
  }
}

function isFirstToHaveIt(owner: TracedProcess, { name, wasSetAtStart }: History): boolean {
  const hadIt = owner.origin ? variableIn(owner.origin.process, name).wasSetAtStart : wasSetAtStart;
  return !hadIt && variableIn(owner, name).wasSetAtStart;
}

export function historyOf(
  name: string,
  wasSetAtStart: boolean,
  processes: TracedProcess[],
): History {
  const history: History = {
    name,
    wasSetAtStart,
    startedWith: [],
    readsBefore: [],
    writes: [],
    readsAfter: [],
    otherReads: [],
    inheritors: [],
    hasWritersCheck: false,
    isCopiedBefore: false,
    isCopiedAfter: false,
    isRewritten: false,
  };
  const inheritors = new Set<TracedProcess>();
  // A parent comes before its children in this list, so `inheritors` is up to date for each child.
  for (const owner of processes) {
    if (inheritsWrite(owner, name, inheritors)) {
      inheritors.add(owner);
      history.inheritors.push(owner);
    } else if (isFirstToHaveIt(owner, history)) history.startedWith.push(owner);
    const reads = owner.reads.filter((read) => read.name === name);
    const writes = owner.writes.filter((write) => write.name === name);
    if (writes.length > 0) addWriter(history, owner, reads, writes);
    else if (inheritors.has(owner)) addInheritor(history, owner, reads);
    else addReadsWithoutWrite(history.otherReads, owner, reads);
  }
  return history;
}
