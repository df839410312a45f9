// Workers that start while another thread deletes variables. Each case is a program of its own, run
// by the Node that is given.
const { strictEqual: is } = require('node:assert');
const { root, run } = require('../support/child');

const CHURN = {
  'process.env': "for (;;) { process.env.JOB = 'x'; delete process.env.JOB; }",
  ENV: "const { ENV } = require('libc-env'); for (;;) ENV.with({ JOB: 'secret' }, () => {});",
};

const program = (churn, start) => `
  const { once } = require('node:events');
  const threads = require('node:worker_threads');
  const churner = new threads.Worker("require('node:worker_threads').parentPort.postMessage(0);" + ${JSON.stringify(churn)}, { eval: true });
  once(churner, 'message').then(async () => {
    for (let i = 0; i < 30; i++) await (${start})();
    await churner.terminate();
    console.log('survived');
  });`;

const empty = (options = '') =>
  `() => once(new threads.Worker('', { eval: true, ${options} }), 'exit')`;
const REGISTERED = ['--require', 'libc-env/register'];
// An ES module's import of Worker, which is what the pool uses when it is imported.
const PISCINA = `async () => {
  const pool = new (await import('piscina')).Piscina({ filename: require.resolve('./test/view/task.js'), minThreads: 1, maxThreads: 1, execArgv: [] });
  await pool.run(), await pool.destroy();
}`;

// The third thread holds each scope open until a worker is being made, and has left it for good
// before that worker registers.
const SCOPE_ENDS_MEANWHILE = `
  const { once } = require('node:events');
  const { Worker } = require('node:worker_threads');
  const state = new Int32Array(new SharedArrayBuffer(4));
  const options = { eval: true, workerData: state, execArgv: [] };
  const PRELUDE = "const state = require('node:worker_threads').workerData;";
  const third = new Worker(PRELUDE + \`const { ENV } = require('libc-env');
    for (let turn = 0; ; turn++) {
      Atomics.wait(state, 0, 0);
      ENV.with({ JOB: 'secret' }, () => {
        Atomics.store(state, 0, 2);
        for (const end = performance.now() + (turn % 20) / 10; performance.now() < end; );
      });
      Atomics.store(state, 0, 0), Atomics.notify(state, 0);
    }\`, options);
  (async () => {
    let returns = 0;
    for (let i = 0; i < 60; i++) {
      Atomics.store(state, 0, 1), Atomics.notify(state, 0);
      while (Atomics.load(state, 0) === 1);
      await once(new Worker(PRELUDE + "Atomics.wait(state, 0, 2); require('libc-env/register');", options), 'exit');
      if (require('./test/fixtures/probe').getenv('JOB')) returns++, delete process.env.JOB;
    }
    await third.terminate();
    console.log(returns === 0 ? 'survived' : returns);
  })();`;

const CASES = {
  'workers start while another thread deletes from plain process.env (control)': [
    [],
    program(CHURN['process.env'], empty()),
  ],
  'a registered thread starts workers while another thread deletes from process.env': [
    REGISTERED,
    program(CHURN['process.env'], empty()),
  ],
  'a registered thread starts workers while another thread opens and ends scopes': [
    REGISTERED,
    program(CHURN.ENV, empty()),
  ],
  "a registered thread starts piscina's workers while another thread deletes variables": [
    REGISTERED,
    program(CHURN['process.env'], PISCINA),
  ],
  'an unregistered thread starts workers with the env option while scopes end elsewhere': [
    [],
    program(CHURN.ENV, empty('env: { ...process.env }')),
  ],
  'a scope that ends while a worker starts stays ended when the worker registers': [
    REGISTERED,
    SCOPE_ENDS_MEANWHILE,
  ],
};

/** `[name, run]` for each case. */
function workerStartCases(node) {
  return Object.entries(CASES).map(([name, [flags, source]]) => [
    name,
    () => is(run(node, [...flags, '-e', source], { cwd: root }).stdout, 'survived\n'),
  ]);
}

module.exports = { workerStartCases };
