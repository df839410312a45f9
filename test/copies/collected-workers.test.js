// A start record must not outlive a worker that the garbage collector has freed.
const { inChild } = require('../support/remote');

async function recordBeforeAndAfterNextStart() {
  const { setImmediate: nextTurn } = require('node:timers/promises');
  const { Worker } = require('node:worker_threads');
  const { addon } = require('../support/addon');
  async function runWithoutExitListeners() {
    const worker = new Worker('setInterval(() => {}, 1000)', { eval: true });
    const { threadId } = worker;
    worker.removeAllListeners('exit');
    await worker.terminate();
    return { threadId, reference: new WeakRef(worker) };
  }
  const { threadId, reference } = await runWithoutExitListeners();
  const hasRecord = () => addon.getForAllThreads(`worker ${threadId}`) !== undefined;
  do {
    // `deref` keeps its result alive until the turn ends.
    await nextTurn();
    globalThis.gc();
  } while (reference.deref());
  const before = hasRecord();
  await runWithoutExitListeners();
  return [before, hasRecord()];
}

test("the next worker's start frees the record of a worker that has been collected", () => {
  expect(inChild(recordBeforeAndAfterNextStart, { flags: ['--expose-gc'] })).toEqual([true, false]);
});
