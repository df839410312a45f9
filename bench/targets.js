// What we hold ourselves to. Each compares figures from one run.
const { RAW_SIZE } = require('./limits');
const { isOurs, STATES, valueOf } = require('./shared');

/** @import { Row, Verdict } from './shared' */

const OWN_STRINGS = STATES.filter((state) => state !== 'dotenv');

/** @param {Row[]} rows */
function judge(rows) {
  /** @type {Verdict[]} */
  const verdicts = [];
  /** @type {(target: string, value: number, sign: '>=' | '<=', bound: number, unit?: string) => void} */
  const add = (target, value, sign, bound, unit = 'x') => {
    const met = sign === '>=' ? value >= bound : value <= bound;
    const [wanted, measured] = [`${sign} ${bound}${unit}`, `${value.toFixed(2)}${unit}`];
    verdicts.push({ target, wanted, measured, met });
  };
  /** @type {(operation: string, subject: string, state?: string, size?: number) => number} */
  const at = (operation, subject, state, size = state ? 100 : undefined) =>
    valueOf(rows, { operation, subject, state, size });
  /** @type {(row: Omit<Row, 'value' | 'unit'>, rival?: string) => number} */
  const gain = ({ operation, subject, state, size }, rival = 'process.env') =>
    at(operation, rival, state, size) / at(operation, subject, state, size);
  /** @type {(operation: string, subject: string, floor: number, states: string[], size?: number) => void} */
  const faster = (operation, subject, floor, states, size = 100) => {
    const worst = Math.min(...states.map((state) => gain({ operation, subject, state, size })));
    add(`${operation}: ${subject}, ${size} variables, ${states.join('/')}`, worst, '>=', floor);
  };
  /** @type {(row: Row) => string} */
  const label = (row) => `${row.operation}: ${row.subject}, ${row.size} variables, ${row.state}`;

  /** @type {[operation: string, subject: string, floor: number, afterDotenv?: number][]} */
  const floors = [
    ['hit', 'getenv', 7, 4],
    ['hit', 'ENV.get', 4, 3],
    ['hit', 'ENV[name]', 4, 3],
    ['hit', 'registered view', 4, 3],
    ['miss', 'getenv', 5, 3],
    ['miss', 'ENV[name]', 2, 2],
    ['copy', 'ENV.toObject', 50, 50],
    ['write, then copy', 'ENV.toObject', 5, 5],
    ['overwrite', 'ENV.set', 1.1],
    ['add and delete', 'ENV.set, ENV.delete', 1],
    ['hit, 4 workers', 'getenv', 6],
  ];
  for (const [operation, subject, floor, afterDotenv] of floors) {
    faster(operation, subject, floor, OWN_STRINGS);
    if (afterDotenv) faster(operation, subject, afterDotenv, ['dotenv']);
  }
  for (const size of [1000, 10_000]) faster('hit', 'getenv', 4, OWN_STRINGS, size);
  const overKoffi = STATES.map((state) =>
    gain({ operation: 'hit', subject: 'getenv', state }, 'koffi getenv'),
  );
  add('hit: getenv against koffi, every state', Math.min(...overKoffi), '>=', 1);
  const inWorker = STATES.map((state) =>
    gain({ operation: 'hit in a worker', subject: 'registered view', state }),
  );
  add('hit in a worker: the view over its copy, every state', 1 / Math.min(...inWorker), '<=', 1.5);

  const timed = rows.filter(
    (row) => row.state && row.unit === 'ns' && isOurs(row) && !/worker/.test(row.operation),
  );
  const scoped = timed.filter((row) => row.operation === 'scope');
  add(
    'scope: ENV.with over doing it by hand, every size and state',
    1 / Math.min(...scoped.map((row) => gain(row))),
    '<=',
    4,
  );
  const byGain = timed.filter((row) => !scoped.includes(row)).sort((a, b) => gain(a) - gain(b));
  // Every row that is slower, or else the one that comes nearest.
  for (const row of byGain.filter((each, index) => index === 0 || !(gain(each) >= 1))) {
    add(`never slower: ${label(row)}`, gain(row), '>=', 1);
  }
  /** @type {(row: Row) => number} */
  const growth = (row) => row.value / at(row.operation, row.subject, row.state);
  const byGrowth = timed.filter((row) => row.size === 1000).sort((a, b) => growth(b) - growth(a));
  for (const row of byGrowth.filter((each, index) => index === 0 || !(growth(each) <= 15))) {
    add(`over 100 variables: ${label(row)}`, growth(row), '<=', 15);
  }

  const operation = 'memory per new value';
  // It is measured only on glibc.
  const hasMemory = rows.some((row) => row.operation === operation);
  for (const subject of hasMemory ? ['ENV.set', 'ENV.update'] : []) {
    add(
      `${operation}: ${subject} over process.env`,
      1 / gain({ operation, subject, state: 'inherited' }),
      '<=',
      1.5,
    );
  }
  for (const raw of ['read 16 MiB that is not UTF-8', 'write it back']) {
    add(raw, at(raw, 'time') / 1e9, '<=', 1, ' s');
    add(`${raw}: peak memory over the value's size`, at(raw, 'peak memory') / RAW_SIZE, '<=', 6);
  }
  for (const nested of ['nested overrides, oldest first', 'nested overrides, newest first']) {
    // Linear is 10, and quadratic 100.
    add(`${nested}: 100,000 over 10,000`, at(nested, '100000') / at(nested, '10000'), '<=', 20);
  }
  const refusals = ['small values', 'large values'].map((kind) =>
    at('refuse an endless source', kind),
  );
  add('refuse an endless source', Math.max(...refusals) / 1e9, '<=', 3, ' s');
  add(
    'load: more than an empty package',
    (at('load', 'libc-env') - at('load', 'an empty package')) / 1e6,
    '<=',
    4,
    ' ms',
  );
  add('restartFor with nothing to do', at('restartFor', 'nothing to do') / 1e6, '<=', 1, ' ms');
  // One more start, and a tenth of the whole for preparing it.
  add(
    'a program that restarts, over one that does not',
    at('whole program', 'with a restart') / at('whole program', 'as it is'),
    '<=',
    2.2,
  );
  add(
    'processes left waiting by a restart',
    at('restartFor', 'processes left waiting'),
    '<=',
    process.platform === 'win32' ? 1 : 0,
    '',
  );
  return verdicts;
}

module.exports = { judge };
