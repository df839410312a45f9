// A read writes nothing: whatever threads look at, the real environment stays as it is.
const { deepStrictEqual: same, strictEqual: is } = require('node:assert');
const { SHARE_ENV } = require('node:worker_threads');
const { chooser } = require('../support/random');

const NO_SHARING = { deno: 'its workers cannot share a copy' };
const registers = ({ register }) => register();
const lists = () => void Object.entries(process.env);

/** Starts a worker that shares the copy of `parent`, and returns a function that gives it orders. */
async function startSharer(parent) {
  await parent.run(({ memory, startThread }) => {
    memory.sharer = startThread({ env: require('node:worker_threads').SHARE_ENV });
  });
  return (order, data) =>
    parent.run(({ memory }, args) => memory.sharer.run(...args), [String(order), data]);
}

const READS = [
  (_, name) => void process.env[name],
  (_, name) => void (name in process.env),
  (_, name) => void Object.getOwnPropertyDescriptor(process.env, name),
  () => void Object.keys(process.env),
  () => void JSON.stringify(process.env),
  () => void require('node:util').inspect(process.env),
  ({ ENV }) => void ENV.toObject(),
];

module.exports = {
  'listing a copy that two workers share brings back no old, deleted or erased value': {
    hasControl: true,
    skip: NO_SHARING,
    async play({ isControl, probe, startThread }) {
      const names = ['CHANGED', 'DELETED', 'ERASED'];
      const first = startThread();
      await first.run(registers);
      const second = await startSharer(first);
      await second(registers);
      for (const name of names) probe.setenv(name, 'old');
      await first.run(lists);
      probe.setenv('CHANGED', 'new');
      probe.unsetenv('DELETED');
      (isControl ? probe.unsetenv : require('libc-env').ENV.erase)('ERASED');
      await second(lists);
      await first.run(lists);
      same(names.map(probe.getenv), ['new', undefined, undefined]);
    },
  },

  'a worker that shares a copy and registers late brings back no deleted value': {
    skip: NO_SHARING,
    async play({ ENV, probe, startThread }) {
      const first = startThread();
      await first.run(registers);
      const second = await startSharer(first);
      ENV.DELETED = 'old';
      await first.run(lists);
      ENV.delete('DELETED');
      await second(registers);
      same(
        [probe.getenv('DELETED'), await second(() => process.env.DELETED)],
        [undefined, undefined],
      );
    },
  },

  "a worker that shares the main thread's process.env does not undo a native write": {
    hasControl: true,
    skip: NO_SHARING,
    async play({ probe, register, startThread }) {
      register();
      const sharer = startThread({ env: SHARE_ENV });
      await sharer.run(registers);
      process.env.V = 'old';
      probe.setenv('V', 'new');
      await sharer.run(lists);
      is(probe.getenv('V'), 'new');
    },
  },

  "a worker that shares an unregistered main thread's process.env does not undo a native write": {
    hasControl: true,
    skip: NO_SHARING,
    async play({ probe, startThread }) {
      const sharer = startThread({ env: SHARE_ENV });
      await sharer.run(registers);
      process.env.V = 'old';
      probe.setenv('V', 'new');
      await sharer.run(lists);
      is(probe.getenv('V'), 'new');
    },
  },

  'a write to the old process.env object is passed on once, beside a worker that shares it': {
    skip: NO_SHARING,
    async play({ probe, register, startThread }) {
      const first = process.env;
      register();
      const sharer = startThread({ env: SHARE_ENV });
      const old = globalThis.Bun?.env ?? first;
      await sharer.run(registers);
      process.env.V = 'first';
      await sharer.run(lists);
      old.V = 'second';
      // On Windows the old object writes to the system's block, which the C runtimes do not follow.
      const getReal = probe.win32Get ?? probe.getenv;
      same([process.env.V, getReal('V')], ['second', 'second']);
      probe.setenv('V', 'native');
      await sharer.run(lists);
      is(probe.getenv('V'), 'native');
    },
  },

  "workers that share a copy see each other's writes, also over a worker's own value": {
    hasControl: true,
    skip: NO_SHARING,
    async play({ startThread }) {
      const first = startThread({ env: { ROLE: 'given' } });
      await first.run(registers);
      const second = await startSharer(first);
      await second(registers);
      const role = () => process.env.ROLE;
      is(await second(role), 'given');
      await first.run(() => void (process.env.ROLE = 'written'));
      same([await second(role), await first.run(role)], ['written', 'written']);
    },
  },

  'listing makes no second variable of a name that is not UTF-8': {
    needs: ['environ'],
    hasControl: true,
    skip: { deno: 'its process.env throws for such a name' },
    async play({ probe, startThread }) {
      const worker = startThread();
      await worker.run(registers);
      probe.setenv('N\xe9', 'v');
      const before = probe.entries();
      for (let turn = 0; turn < 3; turn++) await worker.run(lists);
      same(probe.entries(), before);
    },
  },

  "a name that is not UTF-8 can be read and written through a worker's view": {
    needs: ['environ'],
    skip: { deno: 'its process.env throws for such a name' },
    async play({ probe, startThread }) {
      const worker = startThread();
      await worker.run(registers);
      probe.setenv('N\xe9', 'v');
      is(await worker.run(() => process.env['N\udce9']), 'v');
      await worker.run(() => void (process.env['N\udce9'] = 'w'));
      await worker.run(lists);
      same(
        probe.entries().filter((entry) => /^N[^A-Z]/.test(entry)),
        ['N\xe9=w'],
      );
    },
  },

  'random reads by any threads, between random writes, leave the real environment as it is': {
    skip: NO_SHARING,
    async play(tools) {
      const { ENV, probe, register, startThread } = tools;
      register();
      const parent = startThread({ env: { ...process.env, A: 'given' } });
      await parent.run(registers);
      const threads = [
        (order, data) => order(tools, data),
        parent.run,
        await startSharer(parent),
        startThread().run,
        startThread({ env: SHARE_ENV }).run,
      ];
      for (const thread of threads) await thread(registers);
      const choose = chooser(26);
      const writes = [
        (name, value) => probe.setenv(name, value),
        (name) => probe.unsetenv(name),
        (name) => ENV.erase(name),
        (...pair) => choose(threads)(({ ENV }, pair) => void ENV.set(...pair), pair),
        (...pair) => choose(threads)((_, [name, value]) => void (process.env[name] = value), pair),
        (name) => choose(threads)((_, name) => void delete process.env[name], name),
      ];
      const names = ['A', 'B', 'N\xe9', '386', 'toString', '__proto__'];
      const realVariables = probe.entries ?? (() => names.map(probe.win32Get));
      for (let turn = 0; turn < 1500; turn++) {
        await choose(writes)(choose(names), choose(['', '1', '2', '\xff']));
        const before = realVariables();
        for (let count = choose([0, 1, 2, 4]); count > 0; count--) {
          await choose(threads)(choose(READS), choose(names));
        }
        same(realVariables(), before, `after turn ${turn}`);
      }
    },
  },

  'reads that race with each other and with a writer leave the real environment as it is': {
    skip: NO_SHARING,
    async play({ ENV, startThread }) {
      const state = new Int32Array(new SharedArrayBuffer(8));
      const readUntilStopped = ({ register }, state) => {
        register();
        Atomics.add(state, 1, 1);
        while (Atomics.load(state, 0) === 0) void process.env.V;
      };
      const parent = startThread();
      await parent.run(registers);
      parent.send(
        ({ startThread }, [source, state]) => {
          const options = { env: require('node:worker_threads').SHARE_ENV };
          return Promise.all([1, 2].map(() => startThread(options).run(source, state)));
        },
        [String(readUntilStopped), state],
      );
      while (Atomics.load(state, 1) < 2) await new Promise(setImmediate);
      // Under Wine a contended lock is so slow that all these turns would take minutes.
      const deadline = process.platform === 'win32' ? Date.now() + 15_000 : Infinity;
      for (let turn = 0; turn < 100_000 && Date.now() < deadline; turn++) {
        const value = [null, 'a', 'b'][turn % 3];
        ENV.set('V', value);
        for (let look = 0; look < 20; look++) is(ENV.V ?? null, value);
      }
      Atomics.store(state, 0, 1);
    },
  },
};
