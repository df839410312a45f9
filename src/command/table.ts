// Creates and reads the table, the file in which all traced processes record their reads and
// writes. native/tracer/table.h defines the layout, and the constants here must agree with it.
import { openSync, readSync, writeFileSync } from 'node:fs';
import { type Bytes, decode, encode, toBlock } from '../base/bytes';

const MAGIC = 0x32544e45;
const RECORD_COUNT = 1 << 17;
const RECORD_SIZE = 72;
const RECORDS_START = 16;
const TEXT_START = RECORDS_START + RECORD_COUNT * RECORD_SIZE + 2 * RECORD_COUNT * 4;
const TABLE_SIZE = TEXT_START + (4 << 20);

/** The variable that gives each process the table's path. */
export const TABLE_VARIABLE = 'LIBC_ENV_TRACE';

/** The longest `--name`, in bytes. The tracer cuts names at 255, so no cut name can equal one. */
export const LONGEST_NAME = 254;

const KINDS = [
  'unused',
  'process',
  'library',
  'variable',
  'read',
  'write',
  'fork',
  'asked name',
] as const;
const FIRST_WRITES = ['not yet', 'removal', 'assignment'] as const;
// The 32-bit fields of a record. The last four are a union, whose meaning depends on the kind.
const FIELDS = [
  'kind',
  'process',
  'library',
  'place',
  'text',
  'variable',
  'first',
  'second',
  'third',
  'fourth',
] as const;

/** How many reads found the variable not set, and how many found it set. */
export interface Counts {
  readonly unset: number;
  readonly set: number;
}

/**
 * All the reads of one name from one call site. All JavaScript counts as one call site.
 */
export interface Read {
  /** The number of the record. Records are numbered in order of creation, across all processes. */
  readonly order: number;
  readonly name: string;
  /** The path of the file that has the call, or `''` for code that is in no file. */
  readonly library: string;
  readonly isJavaScript: boolean;
  readonly count: number;
  /** How many of the reads found the variable set. */
  readonly setCount: number;
  /**
   * The reads before the first write. The writer's own check, which is a read directly before a
   * write as in `process.env.PORT ??= '80'`, is left out.
   */
  readonly early: Counts;
  /** The reads after the first write, without the writers' own checks before later writes. */
  readonly later: Counts;
  /** Whether one of the reads was the writer's own check before the first write. */
  readonly isWritersCheck: boolean;
}

/** All the changes to one variable from one call site. */
export interface Write {
  readonly order: number;
  readonly name: string;
  readonly library: string;
  readonly count: number;
}

/** What one process did with one name. */
export interface Variable {
  readonly firstWrite: (typeof FIRST_WRITES)[number];
  readonly isSetByLastWrite: boolean;
  /** Recorded only for the names that were given to `createTable`. */
  readonly wasSetAtStart: boolean;
  /** How many of JavaScript's reads after the first write came from listing or copying process.env. */
  readonly listingReads: number;
}

/** Where a process got its environment: from its parent, or from the program that called execve. */
export interface Origin {
  readonly process: TracedProcess;
  /** A write with a higher `order` came too late to be inherited. */
  readonly lastOrder: number;
}

/** One run of one program. After execve, the new program is another object with the same `pid`. */
export interface TracedProcess {
  readonly pid: number;
  readonly parentPid: number;
  readonly executable: string;
  readonly reads: Read[];
  readonly writes: Write[];
  readonly variables: Map<string, Variable>;
  readonly origin: Origin | undefined;
  /**
   * JavaScript reads every variable when it lists or copies process.env. This is the number of such
   * reads for each variable that was set all the time.
   */
  readonly listingReads: number;
  /** Whether the program went on to execve, as in a restart. */
  isReplaced: boolean;
}

export interface Trace {
  readonly processes: TracedProcess[];
  readonly hasLeftSomeOut: boolean;
}

/**
 * Writes the names of `--name` as the first records. Each process records whether it starts with
 * them.
 */
function addAskedNames(words: Uint32Array, names: string[]): void {
  const table = Buffer.from(words.buffer);
  let textUsed = 0;
  for (const [index, name] of names.entries()) {
    const record = words.subarray((RECORDS_START + index * RECORD_SIZE) / 4);
    record[FIELDS.indexOf('kind')] = KINDS.indexOf('asked name');
    record[FIELDS.indexOf('text')] = textUsed;
    textUsed += table.write(toBlock([encode(name) as Bytes]), TEXT_START + textUsed, 'latin1');
  }
  words.set([names.length, textUsed], 1);
}

/** Returns a file descriptor for `readTable`, which works even if the program removes the file. */
export function createTable(path: string, askedNames: string[]): number {
  const words = new Uint32Array(TABLE_SIZE / 4);
  words[0] = MAGIC;
  addAskedNames(words, askedNames);
  const file = openSync(path, 'wx+', 0o600);
  // Write every byte now. With a sparse file on a full disk, the traced program would die of SIGBUS
  // when it first stored to a new page.
  writeFileSync(file, words);
  return file;
}

/** The fields of one record. They may be incomplete, if a process was killed while writing them. */
class TableRecord {
  readonly #table: Buffer;
  readonly #words: Uint32Array;
  readonly #counts: BigUint64Array;

  constructor(
    table: Buffer,
    readonly number: number,
  ) {
    const start = table.byteOffset + RECORDS_START + (number - 1) * RECORD_SIZE;
    this.#table = table;
    this.#words = new Uint32Array(table.buffer, start, FIELDS.length);
    this.#counts = new BigUint64Array(table.buffer, start + this.#words.byteLength, 4);
  }

  field(name: (typeof FIELDS)[number]): number {
    return this.#words[FIELDS.indexOf(name)] ?? 0;
  }

  get text(): string {
    const start = TEXT_START + this.field('text');
    return decode(this.#table.toString('latin1', start, this.#table.indexOf(0, start)) as Bytes);
  }

  get counts(): number[] {
    return Array.from(this.#counts, Number);
  }
}

function toRead(record: TableRecord, library: string): Read {
  const [earlyUnset = 0, earlySet = 0, laterUnset = 0, laterSet = 0] = record.counts;
  return {
    order: record.number,
    name: record.text,
    library,
    isJavaScript: record.field('place') === 0,
    count: earlyUnset + earlySet + laterUnset + laterSet,
    setCount: earlySet + laterSet,
    early: { unset: earlyUnset - record.field('first'), set: earlySet - record.field('second') },
    later: { unset: laterUnset - record.field('third'), set: laterSet - record.field('fourth') },
    isWritersCheck: record.field('first') + record.field('second') > 0,
  };
}

function toVariable(record: TableRecord, owner: TracedProcess): Variable {
  const isSetByLastWrite = record.field('second') !== 0;
  const yetToAdd = isSetByLastWrite ? owner.listingReads : 0;
  return {
    firstWrite: FIRST_WRITES[record.field('first')] ?? 'not yet',
    isSetByLastWrite,
    wasSetAtStart: record.field('third') !== 0,
    listingReads: (record.field('fourth') + yetToAdd) >>> 0,
  };
}

/** `origins` says, for each process ID, which program that process now has its environment from. */
function startProcess(record: TableRecord, origins: Map<number, Origin>): TracedProcess {
  const pid = record.field('first');
  const parentPid = record.field('second');
  // vfork and posix_spawn leave no record of a fork, so only the parent's ID is known then.
  const origin = origins.get(pid) ?? origins.get(parentPid);
  if (origin?.process.pid === pid) origin.process.isReplaced = true;
  const started: TracedProcess = {
    pid,
    parentPid,
    executable: record.text,
    reads: [],
    writes: [],
    variables: new Map(),
    origin: origin && { ...origin, lastOrder: Math.min(origin.lastOrder, record.number) },
    listingReads: record.field('third'),
    isReplaced: false,
  };
  origins.set(pid, { process: started, lastOrder: Infinity });
  return started;
}

function addToProcess(owner: TracedProcess, record: TableRecord, library: string): void {
  const kind = KINDS[record.field('kind')];
  const [count = 0] = record.counts;
  if (kind === 'read') {
    const read = toRead(record, library);
    if (read.count > 0) owner.reads.push(read);
  } else if (kind === 'write') {
    if (count > 0) owner.writes.push({ order: record.number, name: record.text, library, count });
  } else if (kind === 'variable') {
    // Two threads can each add a record for one name. The record that lost the race stays blank.
    const variable = toVariable(record, owner);
    const isBlank = variable.firstWrite === 'not yet' && !variable.wasSetAtStart;
    if (!isBlank) owner.variables.set(record.text, variable);
  }
}

export function readTable(file: number): Trace {
  const table = Buffer.alloc(TABLE_SIZE);
  readSync(file, table, 0, TABLE_SIZE, 0);
  const [, recordsUsed = 0, , hasLeftSomeOut] = new Uint32Array(table.buffer, table.byteOffset, 4);
  const processes = new Map<number, TracedProcess>();
  const libraries = new Map<number, string>();
  const origins = new Map<number, Origin>();
  // A record comes after those that it refers to.
  for (let number = 1; number <= Math.min(recordsUsed, RECORD_COUNT); number++) {
    const record = new TableRecord(table, number);
    const kind = KINDS[record.field('kind')];
    const owner = processes.get(record.field('process'));
    if (kind === 'process') processes.set(number, startProcess(record, origins));
    else if (kind === 'library') libraries.set(number, record.text);
    else if (owner && kind === 'fork') {
      origins.set(record.field('first'), { process: owner, lastOrder: record.field('second') });
    } else if (owner) addToProcess(owner, record, libraries.get(record.field('library')) ?? '');
  }
  return { processes: [...processes.values()], hasLeftSomeOut: hasLeftSomeOut !== 0 };
}
