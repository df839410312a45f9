// Makes the file that traced processes write to, and reads it. native/tracer/table.h has the layout.
import { openSync, readSync, writeFileSync } from 'node:fs';
import { type Bytes, decode } from '../base/bytes';

const MAGIC = 0x31544e45;
const RECORD_COUNT = 1 << 17;
const RECORD_SIZE = 64;
const RECORDS_START = 16;
const TEXT_START = RECORDS_START + RECORD_COUNT * RECORD_SIZE + 2 * RECORD_COUNT * 4;
const TABLE_SIZE = TEXT_START + (4 << 20);

const KINDS = ['unused', 'process', 'library', 'variable', 'read', 'write'] as const;
const FIRST_WRITES = ['not yet', 'removal', 'assignment'] as const;
// The last two are those of the union.
const FIELDS = [
  'kind',
  'process',
  'library',
  'place',
  'text',
  'variable',
  'first',
  'second',
] as const;

/** One place in the code that has read one name. */
export interface Read {
  readonly name: string;
  /** A path, or `''` for code that lies in no file. */
  readonly library: string;
  readonly isJavaScript: boolean;
  readonly count: number;
  /** How many of them found the variable set. */
  readonly setCount: number;
  /** Those before the first write, without the writer's own look. */
  readonly early: { readonly unset: number; readonly set: number };
  readonly countAfterWrite: number;
}

/** One place in the code that has changed one name. */
export interface Write {
  readonly name: string;
  readonly library: string;
  readonly count: number;
}

/** One program. If it calls execve, the next is another of these, with the same `pid`. */
export interface TracedProcess {
  readonly pid: number;
  readonly parentPid: number;
  readonly executable: string;
  readonly reads: Read[];
  readonly writes: Write[];
  /** The names that were removed by their first write, and by their last. */
  readonly removedFirst: Set<string>;
  readonly removedLast: Set<string>;
}

export interface Trace {
  readonly processes: TracedProcess[];
  readonly hasLeftSomeOut: boolean;
}

/** Returns a descriptor to read it by, which works even if the program removes the file. */
export function createTable(path: string): number {
  const words = new Uint32Array(TABLE_SIZE / 4);
  words[0] = MAGIC;
  const file = openSync(path, 'wx+', 0o600);
  // Every byte is written: a full disk would otherwise end the program as it stores to a new page.
  writeFileSync(file, words);
  return file;
}

/** The fields of one record. A process may have been killed while it was filling that. */
class TableRecord {
  readonly #table: Buffer;
  readonly #words: Uint32Array;
  readonly #counts: BigUint64Array;

  constructor(table: Buffer, number: number) {
    const start = table.byteOffset + RECORDS_START + (number - 1) * RECORD_SIZE;
    this.#table = table;
    this.#words = new Uint32Array(table.buffer, start, 8);
    this.#counts = new BigUint64Array(table.buffer, start + 32, 4);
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
    name: record.text,
    library,
    isJavaScript: record.field('place') === 0,
    count: earlyUnset + earlySet + laterUnset + laterSet,
    setCount: earlySet + laterSet,
    early: { unset: earlyUnset - record.field('first'), set: earlySet - record.field('second') },
    countAfterWrite: laterUnset + laterSet,
  };
}

function toProcess(record: TableRecord): TracedProcess {
  return {
    pid: record.field('first'),
    parentPid: record.field('second'),
    executable: record.text,
    reads: [],
    writes: [],
    removedFirst: new Set(),
    removedLast: new Set(),
  };
}

function addToProcess(owner: TracedProcess, record: TableRecord, library: string): void {
  const kind = KINDS[record.field('kind')];
  const [count = 0] = record.counts;
  if (kind === 'read') {
    const read = toRead(record, library);
    if (read.count > 0) owner.reads.push(read);
  } else if (kind === 'write') {
    if (count > 0) owner.writes.push({ name: record.text, library, count });
  } else if (kind === 'variable') {
    const firstWrite = FIRST_WRITES[record.field('first')];
    const isSet = record.field('second') !== 0;
    if (firstWrite === 'removal') owner.removedFirst.add(record.text);
    if (firstWrite !== 'not yet' && !isSet) owner.removedLast.add(record.text);
  }
}

export function readTable(file: number): Trace {
  const table = Buffer.alloc(TABLE_SIZE);
  readSync(file, table, 0, TABLE_SIZE, 0);
  const [, recordsUsed = 0, , hasLeftSomeOut] = new Uint32Array(table.buffer, table.byteOffset, 4);
  const processes = new Map<number, TracedProcess>();
  const libraries = new Map<number, string>();
  // A record comes after those that it refers to.
  for (let number = 1; number <= Math.min(recordsUsed, RECORD_COUNT); number++) {
    const record = new TableRecord(table, number);
    const kind = KINDS[record.field('kind')];
    const owner = processes.get(record.field('process'));
    if (kind === 'process') processes.set(number, toProcess(record));
    else if (kind === 'library') libraries.set(number, record.text);
    else if (owner) addToProcess(owner, record, libraries.get(record.field('library')) ?? '');
  }
  return { processes: [...processes.values()], hasLeftSomeOut: hasLeftSomeOut !== 0 };
}
