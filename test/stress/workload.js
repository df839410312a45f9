// node workload.js libc-env|process.env READS
// Writes while native threads read without a lock, and prints the running totals as JSON lines.
const { writeSync } = require('node:fs');
const { ENV, putenv } = require('libc-env');
const probe = require('../fixtures/probe');
const { inWorker } = require('../support/worker');

const [subject, wantedReads] = [process.argv[2], Number(process.argv[3])];
const range = (length) => Array.from({ length }, (_, index) => index);
// The shape that the probe's readers expect.
const valueFor = (name, turn) => name.at(-1).repeat(turn & 1 ? 8 : 24);
const STABLE = range(4).map((index) => `STABLE_${index}`);
// Removing these, which come later, is what makes the stable ones move.
const FILLERS = range(200).map((index) => `FILL_${String(index).padStart(3, '0')}`);
const startingPairs = [...STABLE, ...FILLERS].map((name) => [name, valueFor(name, 0)]);

const subjects = {
  'libc-env': {
    reset: () => ENV.clear().update(startingPairs),
    write(filler, turn) {
      const [stable, churn] = [STABLE[turn % 4], `CHURN_${turn % 8}`];
      ENV.set(churn, valueFor(churn, turn));
      if (turn % 10 === 0) ENV.replace(ENV.except(filler));
      else ENV.delete(filler);
      putenv(`${stable}=${valueFor(stable, turn)}`);
      ENV.delete(churn);
      // Reading and overwriting are what process.env can do safely beside the readers.
      process.env[stable] = valueFor(stable, turn + 1);
      if (process.env[STABLE[0]] === undefined) throw new Error('process.env missed a variable');
      return 5;
    },
  },
  'process.env': {
    reset() {
      for (const name of Object.keys(process.env)) delete process.env[name];
      for (const [name, value] of startingPairs.toReversed()) process.env[name] = value;
    },
    write(filler, turn) {
      const added = `CHURN_${turn}`;
      process.env[added] = valueFor(added, turn);
      if (turn % 2) delete process.env[filler];
      return 1 + (turn % 2);
    },
  },
};

function churnInWorker({ ENV }, { id, shared }) {
  const state = new Int32Array(shared);
  for (let turn = 0; Atomics.load(state, 0) === 0; turn++) {
    const five = '5'.repeat(turn & 1 ? 8 : 24);
    ENV.with({ CHURN_5: five, [`OWN_${id}`]: 'x' }, () => ENV.update({ LEFT: id, RIGHT: id }));
    const [left, right] = ENV.valuesAt('LEFT', 'RIGHT');
    if (left !== right) throw new Error('A bulk write was seen in part');
    Atomics.add(state, 1, 3);
  }
}

async function main() {
  const { reset, write } = subjects[subject];
  const shared = new SharedArrayBuffer(8);
  const state = new Int32Array(shared);
  const ids = subject === 'libc-env' ? ['a', 'b'] : [];
  const workers = Promise.all(ids.map((id) => inWorker(churnInWorker, { id, shared })));
  while (ids.length > 0 && Atomics.load(state, 1) === 0) await new Promise(setImmediate);

  const totals = { writes: 0, reads: 0, misses: 0, wrongValues: 0 };
  while (totals.reads < wantedReads) {
    reset();
    probe.startReaders(2);
    while (probe.readerCount(0) === 0);
    FILLERS.forEach((filler, turn) => (totals.writes += write(filler, turn)));
    probe.stopReaders();
    totals.writes += Atomics.exchange(state, 1, 0);
    ['reads', 'misses', 'wrongValues'].forEach(
      (key, kind) => (totals[key] += probe.readerCount(kind)),
    );
    writeSync(1, `${JSON.stringify(totals)}\n`);
  }
  Atomics.store(state, 0, 1);
  await workers;
}

main();
