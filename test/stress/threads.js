// node threads.js READS: writes from three threads and through process.env, while native threads
// call getenv. Prints their counts.
const { ENV, putenv } = require('libc-env');
const probe = require('../fixtures/probe');
const { inWorker } = require('../support/remote');

const range = (length) => Array.from({ length }, (_, index) => index);
// The shape that the probe's readers expect.
const valueFor = (name, turn) => name.at(-1).repeat(turn & 1 ? 8 : 24);
const STABLE = range(4).map((index) => `STABLE_${index}`);
const FILLERS = range(200).map((index) => `FILL_${String(index).padStart(3, '0')}`);
const ORDER = [...FILLERS.slice(0, 100), ...STABLE, ...FILLERS.slice(100)];

function write(filler, turn) {
  const [stable, churn] = [STABLE[turn % 4], `CHURN_${turn % 8}`];
  ENV.set(churn, valueFor(churn, turn));
  if (turn % 10 === 0) ENV.replace(ENV.except(filler));
  else ENV.delete(filler);
  putenv(`${stable}=${valueFor(stable, turn)}`);
  ENV.delete(churn);
  // Reading and overwriting are what process.env can do safely beside the readers.
  process.env[stable] = valueFor(stable, turn + 1);
  if (process.env[STABLE[0]] === undefined) throw new Error('process.env missed a variable');
}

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
  const shared = new SharedArrayBuffer(8);
  const state = new Int32Array(shared);
  const workers = Promise.all(['a', 'b'].map((id) => inWorker(churnInWorker, { id, shared })));
  while (Atomics.load(state, 1) === 0) await new Promise(setImmediate);

  let writes = 0;
  while (probe.readerCount(0) < Number(process.argv[2])) {
    ENV.clear().update(ORDER.map((name) => [name, valueFor(name, 0)]));
    probe.startReaders(0, 2, '');
    FILLERS.forEach(write);
    probe.stopReaders();
    writes += 5 * FILLERS.length + Atomics.exchange(state, 1, 0);
  }
  Atomics.store(state, 0, 1);
  await workers;
  console.log(
    JSON.stringify({ writes, misses: probe.readerCount(1), wrongValues: probe.readerCount(2) }),
  );
}

if (require.main === module) main();
