// RUNTIME scenarios.js NAME MODE: plays one scenario, and prints what it saw.
// The modes say who uses the package: nobody (`plain`, the control), every thread (`all`), or only
// the workers, under a parent that has loaded it (`loaded`) or has not (`workers`).
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const probe = require('../fixtures/probe');

const mode = process.argv[3];
const isControl = () => mode === 'plain';
const libc = () => require('libc-env');
const register = () => isControl() || require('libc-env/register');

/** Starts a worker that waits at a gate, and then calls `fn`, which can use no outer variable. */
function start(fn, options = {}) {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const { Worker } = require('node:worker_threads');
  const workerData = { source: String(fn), gate };
  const worker = new Worker(__filename, { ...options, workerData, argv: ['', mode] });
  const result = new Promise((resolve, reject) =>
    worker.on('message', resolve).on('error', reject),
  );
  return () => (Atomics.store(gate, 0, 1), Atomics.notify(gate, 0), result);
}

const childSees = (name) =>
  require('../conformance/spawn')
    .childEnvironment()
    .find((entry) => entry.startsWith(`${name}=`));

async function staysGone(name, remove) {
  const finish = start(({ register }) => void register());
  remove(name);
  await finish();
  return [process.env[name], childSees(name)];
}

const erase = (name) => (isControl() ? delete process.env[name] : libc().ENV.erase(name));
const plainDelete = (name) => delete process.env[name];
const EVERY = ['all', 'loaded', 'workers'];
const sharded = (...inChildren) => [
  ...['1', '2'].map((shard) => [...Array(2).fill(['worker', shard, null]), false, ...inChildren]),
  'main',
  'p',
];
const GONE = [null, null];

/** `expected` holds for the control too, unless `control` says what that gives. */
const SCENARIOS = {
  'an erased variable stays gone': {
    play: () => staysGone('TOKEN', erase),
    expected: GONE,
  },
  'so does a deleted one': { play: () => staysGone('TOKEN', plainDelete), expected: GONE },
  'and an erased one that was set at run time': {
    play: () => ((process.env.LATE = 'l'), staysGone('LATE', erase)),
    expected: GONE,
  },
  'and a deleted one that was set at run time': {
    modes: ['all', 'loaded'],
    play: () => ((process.env.LATE = 'l'), staysGone('LATE', plainDelete)),
    expected: GONE,
  },
  'and a scope that has ended': {
    play() {
      if (isControl()) return ((process.env.SCOPED = 's'), staysGone('SCOPED', plainDelete));
      return staysGone('SCOPED', libc().ENV.override({ SCOPED: 's' }).restore);
    },
    expected: GONE,
  },
  "and one in a pool's saved options": {
    async play() {
      const env = { ...process.env };
      erase('TOKEN');
      const seen = await start(({ register }) => (register(), process.env.TOKEN), { env })();
      return [seen, childSees('TOKEN')];
    },
    expected: ['t', null],
  },
  "and one in a nested worker's inherited copy": {
    modes: ['all', 'loaded'],
    async play() {
      process.env.LATE = 'l';
      const finish = start(
        ({ register, start }) => (register(), start((t) => void t.register())()),
      );
      delete process.env.LATE;
      await finish();
      return [process.env.LATE, childSees('LATE')];
    },
    expected: GONE,
  },
  'workers, their workers and their children see what they were given': {
    async play() {
      async function look({ register, start, childSees }) {
        register();
        const own = (tools) => (
          tools?.register(),
          ['ROLE', 'SHARD', 'PRIVATE'].map((n) => process.env[n])
        );
        const listed = Object.keys(process.env).includes('PRIVATE') || 'PRIVATE' in process.env;
        return [own(), await start(own)(), listed, childSees('ROLE'), childSees('PRIVATE')];
      }
      const gates = ['1', '2'].map((SHARD) => start(look, { env: { ROLE: 'worker', SHARD } }));
      return [await gates[0](), await gates[1](), process.env.ROLE, process.env.PRIVATE];
    },
    // Its spawn ignores a worker's process.env.
    onDeno: { expected: sharded('ROLE=main', 'PRIVATE=p') },
    expected: sharded('ROLE=worker', null),
  },
  'a given value outlasts a scope, and ends with a write': {
    play: () =>
      start(
        ({ register, libc, probe, isControl }) => {
          register();
          const both = () => [process.env.ROLE, probe.getenv('ROLE')];
          const scoped = isControl() ? [] : [libc().ENV.with({ ROLE: 's' }, both), both()];
          process.env.ROLE = 'written';
          return [...scoped, both()];
        },
        { env: { ROLE: 'worker' } },
      )(),
    control: [['written', 'main']],
    expected: [
      ['s', 's'],
      ['worker', 'main'],
      ['written', 'written'],
    ],
  },
  'a worker sees what its parent writes straight after starting it': {
    play() {
      const finish = start(({ register }) => (register(), [process.env.LATE, process.env.ROLE]));
      // Bun's own process.env never reaches libc.
      for (const [name, value] of [
        ['LATE', 'l'],
        ['ROLE', 'changed'],
      ]) {
        if (process.versions.bun && !isControl()) probe.setenv(name, value);
        else process.env[name] = value;
      }
      return finish();
    },
    control: [null, 'main'],
    expected: ['l', 'changed'],
  },
  'a new name that a worker set before registering reaches libc': {
    play: () =>
      start(({ register, probe }) => {
        Object.assign(process.env, { EARLY: 'e', ROLE: 'own' });
        delete process.env.PRIVATE;
        register();
        return ['EARLY', 'ROLE', 'PRIVATE'].flatMap((name) => [
          process.env[name],
          probe.getenv(name),
        ]);
      })(),
    control: ['e', null, 'own', 'main', null, 'p'],
    expected: ['e', 'e', 'own', 'main', null, 'p'],
  },
  "a worker's loadEnvFile is not lost": {
    play: () =>
      start(({ register, probe, withEnvFile }) => {
        register();
        withEnvFile('FROM_FILE=f\nROLE=file', (path) => process.loadEnvFile(path));
        return [probe.getenv('FROM_FILE'), process.env.FROM_FILE, process.env.ROLE];
      })(),
    control: [null, 'f', 'main'],
    // Its loadEnvFile writes to the real environment, and passes over nothing.
    onDeno: { control: ['f', null, 'main'], expected: ['f', 'f', 'file'] },
    expected: ['f', 'f', 'main'],
  },
  'erase reaches the copy of a worker that has not registered, and its children': {
    play: () =>
      start(({ libc, isControl, childSees }) => {
        if (isControl()) delete process.env.TOKEN;
        else libc().ENV.erase('TOKEN');
        return [process.env.TOKEN, childSees('TOKEN')];
      })(),
    // Its spawn ignores a worker's process.env.
    onDeno: { control: [null, 'TOKEN=t'], expected: GONE },
    expected: GONE,
  },
  'process.env can be cloned, wherever it is in a value': {
    modes: ['all'],
    play: () => Promise.all([cloneEverywhere({ register, start }), start(cloneEverywhere)()]),
    // Its own process.env is a proxy, and cannot be.
    onDeno: { skip: true },
    expected: Array(2).fill([
      ...Array(9).fill('main'),
      true,
      0,
      ...Array(3).fill('DataCloneError'),
    ]),
  },
  'nor is a write to the old object': {
    play: () => Promise.all([writeToOld({ register }), start(writeToOld)()]),
    expected: Array(2).fill(['o', 'over', null, true]),
  },
};

function writeToOld({ register }) {
  const old = globalThis.Bun?.env ?? process.env;
  register();
  Object.assign(old, { OLD: 'o', ROLE: 'over', LISTED: 'l' });
  delete old.PRIVATE;
  const { OLD, ROLE, PRIVATE } = process.env;
  return [OLD, ROLE, PRIVATE, Object.keys(process.env).includes('LISTED')];
}

async function cloneEverywhere({ register }) {
  register();
  const { MessageChannel, receiveMessageOnPort, Worker } =
    process.getBuiltinModule('worker_threads');
  const { env } = process;
  const holder = new (class Holder {
    env = env;
  })();
  const nested = { list: [0, { env }], map: new Map([['env', env]]), set: new Set([env]), holder };
  nested.self = nested;
  const copy = structuredClone(nested);

  const { port1, port2 } = new MessageChannel();
  const buffer = new ArrayBuffer(8);
  port1.postMessage({ env, buffer }, [buffer]);
  const posted = receiveMessageOnPort(port2).message.env;
  port1.close();

  const echo = `const { parentPort, workerData } = require('node:worker_threads');
    parentPort.once('message', (message) => parentPort.postMessage([workerData.inner[0], message, process.env]))`;
  const worker = new Worker(echo, { eval: true, workerData: { inner: [env] } });
  worker.postMessage(env);
  const echoed = await new Promise((resolve, reject) =>
    worker.on('message', resolve).on('error', reject),
  );

  const refusals = [() => {}, [env, () => {}], [env, new Proxy({}, {})]].map((value) => {
    try {
      return structuredClone(value);
    } catch (error) {
      return error.name;
    }
  });
  const clones = [
    structuredClone(env),
    copy.list[1].env,
    copy.map.get('env'),
    ...copy.set,
    copy.holder.env,
  ];
  const roles = [...clones, posted, ...echoed].map((each) => each.ROLE);
  return [...roles, copy.self === copy, buffer.byteLength, ...refusals];
}

function withEnvFile(text, fn) {
  const path = join(tmpdir(), `libc-env-${process.pid}.env`);
  fs.writeFileSync(path, text);
  fn(path);
  fs.rmSync(path);
}

module.exports = { EVERY, SCENARIOS };

// Before worker_threads, which the package must not need to have been loaded first.
if (mode === 'loaded' && process.argv[2]) libc();
if (mode === 'all' && process.argv[2]) register();
const { isMainThread, parentPort, workerData } = require('node:worker_threads');
if (!isMainThread && workerData?.gate) {
  Atomics.wait(workerData.gate, 0, 0);
  const tools = { childSees, isControl, libc, probe, register, start, withEnvFile };
  const fn = new Function(`return ${workerData.source}`)();
  Promise.resolve(fn(tools)).then((result) => parentPort.postMessage(result));
} else if (require.main === module) {
  Promise.resolve(SCENARIOS[process.argv[2]].play()).then((seen) =>
    console.log(JSON.stringify(seen)),
  );
}
