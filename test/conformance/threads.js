const { deepStrictEqual: same, strictEqual: is } = require('node:assert');
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');
const { inWorker, startThread } = require('../support/remote');

module.exports = (test) => {
  test("a worker's write reaches native code, and outlives the worker", async () => {
    ENV.FROM_MAIN = 'm';
    for (let read = 0; read < 6; read++) is(ENV.FROM_WORKER, undefined);
    const seen = await inWorker(({ ENV, probe }) => {
      ENV.set('FROM_WORKER', 'w');
      return [ENV.FROM_MAIN, probe.getenv('FROM_WORKER')];
    });
    same([...seen, probe.getenv('FROM_WORKER'), ENV.FROM_WORKER], ['m', 'w', 'w', 'w']);
  });

  test("a worker's scope may outlast its parent's scope, and ends with the worker", async () => {
    ENV.V = 'original';
    const ours = ENV.override({ V: 'ours' });
    const worker = startThread();
    await worker.run(({ ENV }) => void ENV.override({ V: 'theirs' }));
    ours.restore();
    is(probe.getenv('V'), 'theirs');
    await worker.stop();
    is(probe.getenv('V'), 'original');
  });

  test('conditional writes and bulk writes are atomic across threads', async () => {
    const race = ({ ENV }, { id, gate }) => {
      const { setenv } = require('libc-env');
      const ready = new Int32Array(gate);
      Atomics.add(ready, 0, 1);
      while (Atomics.load(ready, 0) < 3);
      const counts = { won: 0, took: 0, torn: 0 };
      for (let i = 0; i < 100; i++) {
        if (setenv(`CLAIM_${i}`, id, false)) counts.won++;
        if (ENV.delete(`PRIZE_${i}`)) counts.took++;
        ENV.appendPath('LIST', `/${id}${i}`).update({ LEFT: id, RIGHT: id });
        const [left, right] = ENV.valuesAt('LEFT', 'RIGHT');
        if (left !== right) counts.torn++;
      }
      return counts;
    };
    ENV.update(Array.from({ length: 100 }, (_, i) => [`PRIZE_${i}`, 'x']));
    const gate = new SharedArrayBuffer(4);
    const results = await Promise.all(['a', 'b', 'c'].map((id) => inWorker(race, { id, gate })));
    const total = (key) => results.reduce((sum, counts) => sum + counts[key], 0);
    same(
      [total('won'), total('took'), total('torn'), ENV.getPaths('LIST').length],
      [100, 100, 0, 300],
    );
  });
};
