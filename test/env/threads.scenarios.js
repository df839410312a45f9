// Scopes and checkpoints of several threads. The probe says what native code sees.
const { deepStrictEqual: same, match, strictEqual: is } = require('node:assert');
const { once } = require('node:events');

const begin = ({ ENV, memory }, vars) => void (memory.open = ENV.override(vars));
const checkpointAndWrite = ({ checkpoint, ENV, memory }, vars) => {
  memory.open = checkpoint();
  ENV.update(vars);
};
const end = ({ memory }) => memory.open.restore();

const ON_DENO = { deno: 'terminate does not stop a busy worker' };

/** What native code sees of X after each step, when two threads overlap and the first ends first. */
async function overlap({ ENV, probe }, [first, opensFirst], [second, opensSecond]) {
  ENV.X = 'original';
  const seen = [];
  for (const step of [
    () => first(opensFirst, { X: 'a' }),
    () => second(opensSecond, { X: 'b' }),
    () => first(end),
    () => second(end),
  ]) {
    await step();
    seen.push(probe.getenv('X'));
  }
  return seen;
}

/** The worker's plain write must outlive it, and its scope must not. */
function endingInsideScope(ending, options) {
  return async ({ probe, startThread }) => {
    const worker = startThread(options);
    await worker.run(({ ENV }) => void ENV.set('PLAIN', 'stays'));
    await worker.run(begin, { ROLE: 'scoped', NEW: 'scoped', TOKEN: null, TZ: 'AAA-3' });
    const hour = probe.hourAtEpoch();
    const error = await ending(worker);
    same(['ROLE', 'NEW', 'TOKEN', 'TZ', 'PLAIN'].map(probe.getenv), [
      'main',
      undefined,
      't',
      undefined,
      'stays',
    ]);
    same([hour, probe.hourAtEpoch() === 3], [3, false]);
    return error;
  };
}

const by = (order) => (worker) => (worker.send(order), worker.ended);

module.exports = {
  async 'scopes and checkpoints of any two threads may end in the order in which they began'(
    tools,
  ) {
    const main = (order, data) => order(tools, data);
    const [one, other] = [tools.startThread().run, tools.startThread().run];
    for (const threads of [
      [one, other],
      [main, one],
      [one, main],
    ]) {
      for (const opensFirst of [begin, checkpointAndWrite]) {
        for (const opensSecond of [begin, checkpointAndWrite]) {
          const seen = await overlap(tools, [threads[0], opensFirst], [threads[1], opensSecond]);
          // A plain write of the main thread's is no layer, and goes with the one that it overwrites.
          const isPlain = threads[1] === main && opensSecond === checkpointAndWrite;
          same(seen, ['a', 'b', isPlain ? 'original' : 'b', 'original']);
        }
      }
    }
  },

  "a worker's scopes end when it is terminated": endingInsideScope((worker) => worker.stop()),

  "a worker's scopes end when it is terminated while it is busy": {
    skip: ON_DENO,
    play: endingInsideScope(async (worker) => {
      worker.send(({ ENV }) =>
        ENV.with({ ROLE: 'busy' }, () => {
          require('node:worker_threads').parentPort.postMessage('busy');
          for (;;);
        }),
      );
      await once(worker.worker, 'message');
      await worker.stop();
    }),
  },

  "a worker's scopes end when it calls process.exit": endingInsideScope(by(() => process.exit())),

  "a worker's scopes end when it has nothing left to do": async (tools) => {
    const stopsListening = () => {
      require('node:worker_threads').parentPort.unref();
    };
    is(await endingInsideScope(by(stopsListening))(tools), undefined);
  },

  async "a worker's scopes end when it throws"(tools) {
    const throws = () =>
      void setTimeout(() => {
        throw new Error('uncaught');
      });
    match((await endingInsideScope(by(throws))(tools)).message, /uncaught/);
  },

  "a worker's scopes end when it runs out of heap": {
    skip: { bun: 'it has no resourceLimits', deno: 'the whole process would end' },
    async play(tools) {
      const hoard = () => {
        for (const all = []; ;) all.push({ number: all.length });
      };
      const options = { resourceLimits: { maxOldGenerationSizeMb: 32 } };
      is((await endingInsideScope(by(hoard), options)(tools)).code, 'ERR_WORKER_OUT_OF_MEMORY');
    },
  },

  async 'a checkpoint that a worker never restores undoes nothing'({ probe, startThread }) {
    const worker = startThread();
    await worker.run(checkpointAndWrite, { ROLE: 'written', TOKEN: null });
    await worker.stop();
    same(['ROLE', 'TOKEN'].map(probe.getenv), ['written', undefined]);
  },

  async "the main thread's checkpoint undoes only the later of two writes under workers' open checkpoints"({
    checkpoint,
    probe,
    startThread,
  }) {
    const [earlier, later] = [startThread(), startThread()];
    await earlier.run(checkpointAndWrite, { EARLIER: 'e' });
    const saved = checkpoint();
    await later.run(checkpointAndWrite, { LATER: 'l' });
    await earlier.stop();
    saved.restore();
    await later.stop();
    same(['EARLIER', 'LATER'].map(probe.getenv), ['e', undefined]);
  },

  async 'the names that a worker added by registering outlive the worker'({ probe, startThread }) {
    const worker = startThread({ env: { GIVEN: 'g' } });
    await worker.run(({ register }) => register());
    await worker.run(begin, { GIVEN: 'scoped' });
    await worker.stop();
    is(probe.getenv('GIVEN'), 'g');
  },

  async "an erased secret does not come back as another thread's scope or checkpoint ends"({
    ENV,
    probe,
    startThread,
  }) {
    const worker = startThread();
    for (const finish of [() => worker.run(end), () => worker.stop()]) {
      for (const opens of [checkpointAndWrite, begin]) {
        ENV.TOKEN = 'secret';
        await worker.run(opens, { TOKEN: 'other' });
        ENV.erase('TOKEN');
        await (opens === begin ? finish() : worker.run(end));
        is(probe.getenv('TOKEN'), undefined);
      }
    }
  },

  "a thread's Date leaves the zone of a scope that ends under another": {
    needs: ['workerTimeZone'],
    skip: { bun: 'all its threads have one zone', deno: 'all its threads have one zone' },
    async play({ ENV, startThread }) {
      const hour = () => new Date(0).getHours();
      ENV.TZ = 'UTC';
      const [first, second] = [startThread(), startThread()];
      await first.run(begin, { TZ: 'Asia/Tokyo' });
      is(await first.run(hour), 9);
      await second.run(begin, { TZ: 'America/Lima' });
      await first.run(end);
      await second.stop();
      same([await first.run(hour), await startThread().run(hour)], [0, 0]);
    },
  },
};
