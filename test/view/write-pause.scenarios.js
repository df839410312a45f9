// What other threads meet while one is inside the constructor of Worker.
const { deepStrictEqual: same, strictEqual: is, throws } = require('node:assert');
const { once } = require('node:events');
const threads = require('node:worker_threads');

const flags = () => new Int32Array(new SharedArrayBuffer(8));
const sleep = (milliseconds) => Atomics.wait(flags(), 0, 0, milliseconds);

/** Starts an empty worker, and calls `action` from a getter among its options. */
function startAround(action, option = 'argv') {
  const options = Object.defineProperty({ eval: true }, option, {
    get: () => void action(),
    enumerable: true,
  });
  return new threads.Worker('', options);
}

// Far less than the five seconds after which a write pause that was left behind would lapse.
async function writesAtOnce(thread) {
  const timeout = new Promise((resolve) => setTimeout(resolve, 3000, 'it is still waiting'));
  is(
    await Promise.race([thread.run(({ ENV }) => ENV.set('AFTER', 'written')), timeout]),
    'written',
  );
}

module.exports = {
  async "another thread's write waits for Worker's constructor, and its read does not"({
    register,
    startThread,
    probe,
  }) {
    const other = startThread();
    await other.run(({ ENV }) => ENV.ROLE);
    register();
    const state = flags();
    let seenMeanwhile;
    startAround(() => {
      if (seenMeanwhile) return;
      other.send(({ ENV }, state) => {
        Atomics.store(state, 0, ENV.ROLE === 'main' ? 1 : 2);
        Atomics.notify(state, 0);
        ENV.delete('ROLE');
      }, state);
      Atomics.wait(state, 0, 0);
      sleep(200);
      seenMeanwhile = [state[0], probe.getenv('ROLE')];
    });
    same(seenMeanwhile, [1, 'main']);
    await once(other.worker, 'message');
    is(probe.getenv('ROLE'), undefined);
  },

  "a getter among a worker's options may write, throw or start a worker": {
    hasControl: true,
    async play({ isControl, register, startThread }) {
      register();
      startAround(() => (process.env.BY_GETTER = 'g'));
      is(process.env.BY_GETTER, 'g');
      const error = new Error('from the getter');
      throws(
        () =>
          startAround(() => {
            throw error;
          }),
        (thrown) => thrown === error,
      );
      let inner;
      startAround(() => (inner ??= new threads.Worker('', { eval: true })));
      same(await once(inner, 'exit'), [0]);
      if (!isControl) await writesAtOnce(startThread());
    },
  },

  async "what a getter among a worker's options writes does not become the worker's own value"({
    ENV,
    register,
  }) {
    register();
    for (const option of ['argv', 'stdin']) {
      const source = `require(${JSON.stringify(require.resolve('libc-env/register'))});
        const { parentPort } = require('node:worker_threads');
        parentPort.once('message', () => parentPort.postMessage(process.env.ROLE));`;
      const options = Object.defineProperty({ eval: true }, option, {
        get: () => void ENV.set('ROLE', option),
      });
      const worker = new threads.Worker(source, options);
      ENV.ROLE = 'later';
      worker.postMessage('look');
      same(await once(worker, 'message'), ['later']);
    }
  },

  async 'two threads that each start workers and write never deadlock'({ startThread, probe }) {
    async function churn({ ENV, register }, id) {
      register();
      const threads = require('node:worker_threads');
      const exits = [];
      for (let turn = 0; turn < 15; turn++) {
        const options = {
          eval: true,
          get argv() {
            return void ENV.with({ JOB: id }, () => {});
          },
        };
        exits.push(require('node:events').once(new threads.Worker('', options), 'exit'));
        process.env[id] = String(turn);
      }
      await Promise.all(exits);
    }
    await Promise.all(
      ['A', 'B'].map((id) => startThread({ env: threads.SHARE_ENV }).run(churn, id)),
    );
    same(['A', 'B', 'JOB'].map(probe.getenv), ['14', '14', undefined]);
  },

  "the write pause ends when its thread is terminated inside Worker's constructor": {
    skip: { deno: 'terminate does not stop a busy worker' },
    async play({ startThread }) {
      const [doomed, other] = [startThread(), startThread()];
      await other.run(({ ENV }) => ENV.ROLE);
      doomed.send(({ register }) => {
        register();
        const threads = require('node:worker_threads');
        new threads.Worker('', {
          eval: true,
          get argv() {
            threads.parentPort.postMessage('inside');
            for (;;);
          },
        });
      });
      await once(doomed.worker, 'message');
      await doomed.stop();
      await writesAtOnce(other);
    },
  },

  "a getter among a worker's options can wait for another thread's write": {
    hasControl: true,
    async play({ register, startThread }) {
      const other = startThread();
      await other.run(({ register }) => register());
      register();
      const state = flags();
      startAround(() => {
        other.send((_, state) => {
          process.env.ROLE = 'other';
          Atomics.store(state, 0, 1);
          Atomics.notify(state, 0);
        }, state);
        Atomics.wait(state, 0, 0, 30_000);
      });
      is(state[0], 1);
    },
  },

  async "a worker's worker gets what its parent's view shows"({ ENV, startThread }) {
    const parent = startThread({ env: { ROLE: 'given', TOKEN: 't' } });
    await parent.run(({ register }) => register());
    ENV.update({ LATE: 'l', TOKEN: null });
    const look = ({ startThread }) =>
      startThread().run(() => ['ROLE', 'LATE', 'TOKEN'].map((name) => process.env[name]));
    same(await parent.run(look), ['given', 'l', undefined]);
  },

  'a worker starts beside a name that is not UTF-8, where plain Node dies': {
    needs: ['environ'],
    skip: { deno: 'its process.env throws for such a name' },
    async play({ register, startThread, probe }) {
      register();
      probe.setenv('N\xe9', 'v');
      const before = probe.entries();
      is(await startThread().run(() => process.env.ROLE), 'main');
      same(probe.entries(), before);
    },
  },
};
