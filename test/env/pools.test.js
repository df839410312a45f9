// Real pools, which terminate the thread of a task that is aborted.
const { join } = require('node:path');
const { withFolder, writeFile } = require('../support/folders');
const { inChild } = require('../support/remote');

const TASK = `
  const { ENV } = require(${JSON.stringify(require.resolve('libc-env'))});
  module.exports = ({ id, started }) =>
    ENV.with({ JOB: id, ['ONLY_' + id]: 'x', KEPT: null }, () => {
      Atomics.add(started, 0, 1);
      for (;;);
    });`;

async function abortTasks({ probe }, { library, filename }) {
  require('libc-env/register');
  const { default: Pool } = await import(library);
  const names = ['JOB', 'KEPT', 'ONLY_0', 'ONLY_5'];
  const pool = new Pool({ filename, minThreads: 2, maxThreads: 2, execArgv: [] });
  const started = new Int32Array(new SharedArrayBuffer(4));
  const inside = [];
  for (let round = 0; round < 3; round++) {
    const abort = new AbortController();
    const tasks = [0, 1].map((each) =>
      pool.run({ id: String(2 * round + each), started }, { signal: abort.signal }),
    );
    while (Atomics.load(started, 0) < 2 * round + 2)
      await new Promise((resolve) => setTimeout(resolve, 5));
    inside.push(probe.getenv('KEPT'));
    abort.abort();
    await Promise.allSettled(tasks);
  }
  await pool.destroy();
  // The pool does not wait for the threads that it has terminated.
  await require('node:events').once(process, 'beforeExit');
  return { inside, after: names.map(probe.getenv) };
}

test.each(['piscina', 'tinypool'])('%s ends with the environment that it began with', (library) =>
  withFolder((folder) => {
    const data = { library, filename: writeFile(join(folder, 'task.cjs'), TASK) };
    const env = { ...process.env, JOB: 'none', KEPT: 'k' };
    expect(inChild(abortTasks, { data, env })).toEqual({
      inside: [null, null, null],
      after: ['none', 'k', null, null],
    });
  }),
);
