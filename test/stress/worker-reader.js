// The reader "a worker starts", with the interface of the probe's readers. A thread that shares the
// real environment starts one worker after another, and each checks the copy that it got.
const { once } = require('node:events');
const { isMainThread, SHARE_ENV, Worker, workerData } = require('node:worker_threads');

const [READS, MISSES, WRONG_VALUES, FAILURES, WANTED, BUSY] = [0, 1, 2, 3, 4, 5];

/** Unless it `registers`, the thread that starts the workers never loads the package. */
module.exports = (registers) => {
  const state = new Int32Array(new SharedArrayBuffer(4 * 6));
  new Worker(__filename, { env: SHARE_ENV, workerData: { state, registers } }).unref();
  const signal = (value) => (Atomics.store(state, WANTED, value), Atomics.notify(state, WANTED));
  return {
    startReaders: () => (signal(1), Atomics.wait(state, BUSY, 0)),
    stopReaders: () => (signal(0), Atomics.wait(state, BUSY, 1)),
    readerCount: (kind) => Atomics.load(state, kind),
  };
};

const REPORT = `require('node:worker_threads').parentPort.postMessage([0, 1, 2, 3].map((i) => process.env['STABLE_' + i]))`;

async function startWorkers({ state, registers }) {
  if (registers) require('libc-env/register');
  const busy = (value) => (Atomics.store(state, BUSY, value), Atomics.notify(state, BUSY));
  for (;;) {
    Atomics.wait(state, WANTED, 0);
    busy(1);
    do {
      try {
        const [values] = await once(
          new (require('node:worker_threads').Worker)(REPORT, { eval: true }),
          'message',
        );
        values.forEach((value, i) => {
          if (value === undefined) Atomics.add(state, MISSES, 1);
          else if (!new RegExp(`^(${i}{8}|${i}{24})$`).test(value))
            Atomics.add(state, WRONG_VALUES, 1);
        });
      } catch {
        Atomics.add(state, FAILURES, 1);
      }
      Atomics.add(state, READS, 1);
    } while (Atomics.load(state, WANTED));
    busy(0);
  }
}

if (!isMainThread) startWorkers(workerData);
