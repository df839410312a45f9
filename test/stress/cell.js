// RUNTIME cell.js READER WORKLOAD WRITER SECONDS: writes beside one thread that only reads,
// and prints that thread's counts.
const { deepStrictEqual } = require('node:assert');
const { join } = require('node:path');
const { ENV, setenv, unsetenv } = require('libc-env');
const probe = require('../fixtures/probe');
const startOverlapping = require('./overlapping-writer');

const KINDS = ['getenv', 'walk', 'twice', 'index', 'uv', 'spawn'];
const [reader, workload, writer, seconds] = process.argv.slice(2);

const names = (prefix, length) => Array.from({ length }, (_, index) => prefix + index);
// The shape that the readers expect.
const valueFor = (name, turn) => name.at(-1).repeat(turn & 1 ? 8 : 24);
const pairs = (list, turn) => list.map((name) => [name, valueFor(name, turn)]);
const removals = (list) => list.map((name) => [name, null]);

// Bun's process.env is a copy, so there the control calls what Node's process.env calls.
const plain = process.versions.bun
  ? (name, value) => (value === null ? probe.unsetenv(name) : probe.setenv(name, value))
  : (name, value) => (value === null ? delete process.env[name] : (process.env[name] = value));
const oneByOne = (write) => (list) => list.forEach(([name, value]) => write(name, value));
const theirs = { single: oneByOne(plain), bulk: oneByOne(plain) };
const ours = { single: oneByOne(ENV.set), bulk: ENV.update };

const bySetenv = oneByOne((name, value) =>
  value === null ? unsetenv(name) : setenv(name, value, false) || setenv(name, value),
);
const throughSetenv = { single: bySetenv, bulk: bySetenv };

const registers = reader === 'worker' && writer !== 'control';
const readers = KINDS.includes(reader) ? probe : require('./worker-reader')(registers);
const start = () =>
  readers.startReaders(
    KINDS.indexOf(reader),
    1,
    join(__dirname, '../fixtures/build/Release/check_stable'),
  );
const resting = (action) => (list) => (readers.stopReaders(), action(list), start());
const whileResting = { single: resting(theirs.single), bulk: resting(theirs.bulk) };

// Who adds and who removes. In `turns` the reader rests during the writes of process.env, so that
// any fault is ours; in `mixed` it does not.
const WRITERS = {
  ENV: () => [ours, ours],
  setenv: () => [throughSetenv, throughSetenv],
  turns: (turn) =>
    turn % 3 === 0 ? [ours, whileResting] : turn % 3 === 1 ? [whileResting, ours] : [ours, ours],
  mixed: () => [theirs, ours],
  control: () => [theirs, theirs],
};

const STABLE = names('STABLE_', 4);
const FEW = ['CHURN_5', 'CHURN_6', 'CHURN_7'];
const MANY = [...FEW, ...names('MANY_', 17)];
const [EARLY, LATE] = [names('EARLY_', 50), names('LATE_', 1000)];

const WORKLOADS = {
  single(add, remove, turn) {
    add.single(pairs([...FEW, STABLE[turn % 4]], turn));
    remove.single(removals(FEW));
  },
  scope(add, remove, turn) {
    if (add === ours && remove === ours)
      ENV.with(pairs([...FEW, STABLE[turn % 4]], turn), () => {});
    else WORKLOADS.single(add, remove, turn);
  },
  // The same, while another thread does so too, and ends each scope under its next.
  overlap: (...args) => WORKLOADS.scope(...args),
  bulk(add, remove, turn) {
    add.bulk(pairs([...MANY, ...STABLE], turn));
    remove.bulk(removals(MANY));
  },
  // Names on both sides of the stable ones go, so that those change their index.
  shift(add, remove, turn) {
    readers.stopReaders();
    theirs.single(removals(STABLE));
    theirs.single(pairs([...EARLY, ...STABLE, ...LATE], turn));
    start();
    remove.single(removals([...EARLY, ...LATE]));
  },
  // A cycle after the budget has gone, which the reserve is for.
  reserve: (...args) => WORKLOADS.single(...args),
  // Past the budget, where only crashes, getenv and the values of names that stay are promised.
  spent(add, remove, turn) {
    const fresh = names(`FRESH_${turn}_`, 3);
    add.single(pairs([...fresh, STABLE[turn % 4]], turn));
    remove.single(removals(fresh));
  },
};

if (['spent', 'reserve'].includes(workload) && writer !== 'control') {
  for (let i = 0; i < 100_000; i++) ENV.with({ [`BURN_${i}`]: '' }, () => {});
}
theirs.single(pairs([...names('OTHER_', 50), ...STABLE], 0));
// Until each sequence of the cycle has come twice.
if (workload === 'reserve')
  for (let i = 0; i < 50; i++)
    WORKLOADS.single(
      ...(writer === 'control'
        ? [theirs, theirs]
        : [
            [ours, ours],
            [ours, theirs],
            [theirs, ours],
          ][i % 3]),
      i,
    );
const overlaps = workload === 'overlap';
const entriesAtStart = probe.entries().sort();
const stopOverlapping =
  overlaps && startOverlapping(STABLE.map((name, i) => pairs([FEW[i % 3], name], i + 1)));
start();
let turn = 0;
for (const end = Date.now() + 1000 * seconds; Date.now() < end || turn < 3; turn++) {
  WORKLOADS[workload](...WRITERS[writer](turn), turn);
}
readers.stopReaders();
if (overlaps) {
  stopOverlapping();
  deepStrictEqual(probe.entries().sort(), entriesAtStart);
}
const [reads, misses, wrongValues, failures] = [0, 1, 2, 3].map((kind) =>
  readers.readerCount(kind),
);
console.log(JSON.stringify({ turns: turn, reads, misses, wrongValues, failures }));
