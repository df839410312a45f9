// node workers.js STATE SIZE: the wall time for each read while four workers read at once, and the
// time of a read in one worker that has registered.
const { once } = require('node:events');
const threads = require('node:worker_threads');
const { getenv } = require('libc-env');
const { enter, rotation } = require('./shared');
const { time } = require('./timing');

const state = String(process.argv[2]);
const WORKERS = 4;
const SECONDS = 0.25;
const [WAITING, RUNNING, STOPPED] = [0, 1, 2];

/** @param {{ subject: string, size: number, phase: Int32Array }} job */
function readUntilStopped({ subject, size, phase }) {
  const hit = rotation(size);
  const read = subject === 'getenv' ? getenv : (/** @type {string} */ name) => process.env[name];
  for (let i = 0; i < 2000; i++) read(hit(i));
  threads.parentPort?.postMessage('ready');
  Atomics.wait(phase, 0, WAITING);
  let count = 0;
  while (Atomics.load(phase, 0) === RUNNING) {
    for (let i = 0; i < 64; i++) if (read(hit(i)) !== undefined) count++;
  }
  threads.parentPort?.postMessage(count);
}

/**
 * @param {string} subject
 * @param {number} size
 * @param {threads.WorkerOptions} [sharing]
 * @returns {Promise<import('./shared').Row>}
 */
async function measure(subject, size, sharing) {
  const phase = new Int32Array(new SharedArrayBuffer(4));
  const options = { workerData: { subject, size, phase }, ...sharing };
  const workers = Array.from({ length: WORKERS }, () => new threads.Worker(__filename, options));
  const messages = () => Promise.all(workers.map((worker) => once(worker, 'message')));
  await messages();
  const counts = messages();
  const start = performance.now();
  Atomics.store(phase, 0, RUNNING);
  Atomics.notify(phase, 0);
  setTimeout(() => Atomics.store(phase, 0, STOPPED), SECONDS * 1000);
  const reads = (await counts).reduce((sum, [count]) => sum + count, 0);
  const value = ((performance.now() - start) * 1e6) / reads;
  return { operation: 'hit, 4 workers', subject, state, size, value, unit: 'ns' };
}

/** @param {number} size */
function compareWithCopy(size) {
  const [copy, hit] = [process.env, rotation(size)];
  require('libc-env/register');
  const view = process.env;
  /** @type {Record<string, import('./timing').Subject>} */
  const subjects = {
    'process.env': { run: (i) => copy[hit(i)] },
    'registered view': { run: (i) => view[hit(i)] },
  };
  threads.parentPort?.postMessage(time(subjects, true));
}

async function main() {
  const size = Number(process.argv[3]);
  enter(state, size, process.env);
  const rows = [
    await measure('process.env', size, { env: threads.SHARE_ENV }),
    await measure('getenv', size),
    await measure("worker's copy (stale)", size),
  ];
  const [figures] = await once(new threads.Worker(__filename, { workerData: { size } }), 'message');
  for (const figure of figures)
    rows.push({ operation: 'hit in a worker', ...figure, state, size, unit: 'ns' });
  console.log(JSON.stringify(rows));
}

if (threads.isMainThread) void main();
else if (threads.workerData.phase) readUntilStopped(threads.workerData);
else compareWithCopy(threads.workerData.size);
