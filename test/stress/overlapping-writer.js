// A second thread, whose scopes overlap with each other and with those of the main thread.
const { isMainThread, SHARE_ENV, Worker, workerData } = require('node:worker_threads');

const [STARTING, RUNNING, STOPPING, STOPPED] = [0, 1, 2, 3];

function enter(state, phase) {
  Atomics.store(state, 0, phase);
  Atomics.notify(state, 0);
}

/** Opens a scope of each of these sources in turn. Returns a function that waits for its last to end. */
module.exports = (sources) => {
  const state = new Int32Array(new SharedArrayBuffer(4));
  new Worker(__filename, { env: SHARE_ENV, workerData: { sources, state } }).unref();
  Atomics.wait(state, 0, STARTING);
  return () => {
    enter(state, STOPPING);
    Atomics.wait(state, 0, STOPPING);
  };
};

if (!isMainThread) {
  const { ENV } = require('libc-env');
  const { sources, state } = workerData;
  let open = ENV.override({});
  enter(state, RUNNING);
  for (let turn = 0; Atomics.load(state, 0) === RUNNING; turn++) {
    const next = ENV.override(sources[turn % sources.length]);
    open.restore();
    open = next;
  }
  open.restore();
  enter(state, STOPPED);
}
