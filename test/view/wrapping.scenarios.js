// What must go on working once process.env is a view.
const { deepStrictEqual: same, strictEqual: is } = require('node:assert');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { ANY_PARENT } = require('../support/parents');

/** Calls `order` in this thread and in a worker. It can use no outer variable. */
const inBothThreads = (order) => (tools) =>
  Promise.all([order(tools), tools.startThread().run(order)]);

function writeToOldObject({ register }) {
  const { strictEqual: is } = require('node:assert');
  const old = globalThis.Bun?.env ?? process.env;
  register();
  Object.assign(old, { OLD: 'o', ROLE: 'over', LISTED: 'l' });
  delete old.PRIVATE;
  is(process.env.OLD, 'o');
  is(process.env.ROLE, 'over');
  is(process.env.PRIVATE, undefined);
  is(Object.keys(process.env).includes('LISTED'), true);
}

async function cloneEverywhere({ register }) {
  const { strictEqual: is, throws } = require('node:assert');
  const { MessageChannel, receiveMessageOnPort } = require('node:worker_threads');
  register();
  const { env } = process;
  is(structuredClone(env).ROLE, 'main');

  const holder = new (class Holder {
    env = env;
  })();
  const nested = { list: [0, { env }], map: new Map([['env', env]]), set: new Set([env]), holder };
  nested.self = nested;
  const copy = structuredClone(nested);
  is(copy.list[1].env.ROLE, 'main');
  is(copy.map.get('env').ROLE, 'main');
  is([...copy.set][0].ROLE, 'main');
  is(copy.holder.env.ROLE, 'main');
  is(copy.self, copy);

  const { port1, port2 } = new MessageChannel();
  const buffer = new ArrayBuffer(8);
  port1.postMessage({ env, buffer }, [buffer]);
  is(receiveMessageOnPort(port2).message.env.ROLE, 'main');
  is(buffer.byteLength, 0);
  port1.close();

  const echo = `const { parentPort, workerData } = require('node:worker_threads');
    parentPort.once('message', (message) => parentPort.postMessage({ data: workerData.inner[0], message, own: process.env }))`;
  const worker = new (require('node:worker_threads').Worker)(echo, {
    eval: true,
    workerData: { inner: [env] },
  });
  worker.postMessage(env);
  const [echoed] = await require('node:events').once(worker, 'message');
  is(echoed.data.ROLE, 'main');
  is(echoed.message.ROLE, 'main');
  is(echoed.own.ROLE, 'main');

  for (const value of [() => {}, [env, () => {}], [env, new Proxy({}, {})]]) {
    throws(() => structuredClone(value), { name: 'DataCloneError' });
  }
}

module.exports = {
  "a worker's constructor is the Worker class, and a subclass's is the subclass": {
    ...ANY_PARENT,
    async play({ register }) {
      register();
      const { Worker } = require('node:worker_threads');
      class Subclass extends Worker {}
      for (const Class of [Worker, Subclass]) {
        const worker = new Class('', { eval: true });
        is(worker.constructor, Class);
        is(worker instanceof Worker, true);
        await worker.terminate();
      }
      is(Object.keys(Worker.prototype).includes('constructor'), false);
    },
  },

  "a registered worker's loadEnvFile reaches native code": {
    ...ANY_PARENT,
    async play({ isControl, probe, startThread }) {
      const path = join(tmpdir(), `libc-env-${process.pid}.env`);
      fs.writeFileSync(path, 'FROM_FILE=f\nROLE=file');
      const { run } = startThread();
      await run(({ register }, path) => (register(), void process.loadEnvFile(path)), path);
      fs.rmSync(path);
      const real = probe.getenv('FROM_FILE');
      const shown = await run(() => ({ FROM_FILE: process.env.FROM_FILE, ROLE: process.env.ROLE }));
      if (process.versions.deno) {
        // Its loadEnvFile writes to the real environment, and passes over nothing.
        is(real, 'f');
        same(
          shown,
          isControl ? { FROM_FILE: undefined, ROLE: 'main' } : { FROM_FILE: 'f', ROLE: 'file' },
        );
      } else {
        is(real, isControl ? undefined : 'f');
        same(shown, { FROM_FILE: 'f', ROLE: 'main' });
      }
    },
  },

  'the view shows a write to the old process.env object': {
    ...ANY_PARENT,
    play: inBothThreads(writeToOldObject),
  },

  'process.env can be cloned, wherever it is in a value': {
    hasControl: true,
    parents: ['registered'],
    skip: { deno: 'its own process.env is a proxy, and cannot be' },
    play: inBothThreads(cloneEverywhere),
  },
};
