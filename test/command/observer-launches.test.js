// What the observer records of the start of a process or a worker.
const { testNeeding } = require('../support/conditions');
const { traceProject } = require('./tracing');

const about = (files, options) =>
  traceProject(files, { names: ['SETTING'], env: { SETTING: 'x' }, ...options });

test('a script that is run without its extension is named as it was given', async () => {
  const { report } = await about({ 'app.js': '' }, { args: ['app'] });
  expect(report).toContain('start A app ');
});

test('a worker that is started from a URL is named by its script', async () => {
  const { report } = await about(
    {
      'app.mjs': [
        "import { Worker } from 'node:worker_threads';",
        "new Worker(new URL('task.js', import.meta.url));",
      ],
      'task.js': 'process.env.SETTING = 1;',
    },
    { args: ['app.mjs'], flags: ['--all'] },
  );
  expect(report).toMatch(/start A [^:]*task\.js/);
});

test('exec counts as one start, although it calls execFile', async () => {
  const { report } = await about(
    {
      'app.js': "require('node:child_process').exec('exit', { env: {} });",
    },
    { flags: ['--all'] },
  );
  expect(report).toContain('start A app.js start not set a shell, from app.js:1 The env option');
});

test("Node's copy for a child is not the program's, even if an option's getter loads an env file", async () => {
  const { stdout, accesses } = await about({
    'more.env': 'MORE=y',
    'app.js': `require('node:child_process').spawnSync(process.execPath, ['-p', 'process.env.MORE'], {
      get stdio() { process.loadEnvFile('more.env'); return 'inherit'; },
    });`,
  });
  expect(stdout).toBe('y\n');
  expect(accesses.filter(({ kind }) => kind === 'copy')).toEqual([]);
});

testNeeding('root')('nothing is concluded from a Node that runs as another user', async () => {
  const { kinds, report } = await about({
    'app.js': `require('node:child_process').spawnSync(
      process.execPath, ['-e', 'process.env.SETTING'], { cwd: '/', uid: 65534 });`,
  });
  expect(kinds).toEqual([]);
  expect(report).toMatch(/not (have been )?observed/);
});
