// The view beside an untouched twin, and the start of workers. test/runners does the same in runners.
const { root, run } = require('../support/child');
const { declareCases, testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');
const { workerStartCases } = require('./starting-workers');
const { workerFlagCases } = require('./worker-flags');
const { checkTwin } = require('./threads');

for (const thread of ['main', 'worker']) {
  testNeeding('environ')(
    `random operations on a ${thread} thread's view agree with plain process.env`,
    () => checkTwin(thread, undefined, root),
  );
}

declareCases(workerStartCases(process.execPath));
declareCases(workerFlagCases(process.execPath));

test('a wrapped Worker keeps its flags, its subclasses and its errors', () => {
  const source = `
    const { Worker } = require('node:worker_threads');
    const code = (options) => { try { new Worker('', options); } catch (error) { return error.code ?? error.name; } };
    console.log(code({ eval: true, env: 5 }), code(null), code({ eval: true, execArgv: ['--nonsense'] }));
    class Mine extends Worker {}
    process.env.NODE_OPTIONS = '--nonsense';
    const mine = new Mine('console.log(process.noDeprecation, process.env.NODE_OPTIONS)', Object.create({ eval: true }));
    console.log(mine instanceof Mine, mine instanceof Worker, Worker.name);`;
  const [control, ours] = [[], ['--require', 'libc-env/register']].map(
    (flags) =>
      run(process.execPath, [...flags, '--no-deprecation', '-e', source], { cwd: root }).stdout,
  );
  expect([ours, control]).toEqual([control, expect.stringContaining('--nonsense')]);
});

test.each([
  ['deleted', '--no-deprecation', 'delete process.env.NODE_OPTIONS'],
  ['set', '', "process.env.NODE_OPTIONS = '--no-deprecation'"],
])(
  "registering does not change a worker's flags when NODE_OPTIONS is %s afterwards",
  (_, NODE_OPTIONS, change) => {
    const source = `${change}; new worker_threads.Worker('console.log(process.noDeprecation, process.env.NODE_OPTIONS)', { eval: true })`;
    const [control, ours] = [[], ['--require', 'libc-env/register']].map(
      (flags) =>
        run(process.execPath, [...flags, '-e', source], {
          cwd: root,
          env: { ...process.env, NODE_OPTIONS },
        }).stdout,
    );
    expect([ours, control.includes('true')]).toEqual([control, NODE_OPTIONS !== '']);
  },
);

test('a worker starts even if Node would refuse NODE_OPTIONS in an env option', () => {
  const seen = inChild(({ inWorker }) => {
    process.env.NODE_OPTIONS = '--nonsense';
    require('libc-env/register');
    return inWorker(() => process.env.NODE_OPTIONS);
  });
  expect(seen).toBe('--nonsense');
});

test('a write that libc refuses leaves the copy as it was', () => {
  const seen = inChild(({ probe }) => {
    process.env = { ...process.env, V: 'before' };
    require('libc-env/register');
    return ['V', 'NEW'].map((name) => {
      try {
        return (process.env[name] = ['a\0b']);
      } catch (error) {
        return [error.code, process.env[name], probe.getenv(name)];
      }
    });
  });
  expect(seen).toEqual([
    ['ERR_INVALID_ARG_VALUE', 'before', 'before'],
    ['ERR_INVALID_ARG_VALUE', null, null],
  ]);
});

test('erase takes a secret out of a copy that has not registered, as delete does', () => {
  const { ENV } = require('libc-env');
  for (const remove of [(name) => delete process.env[name], ENV.erase]) {
    process.env.SECRET = 's';
    remove('SECRET');
    expect('SECRET' in process.env).toBe(false);
  }
});
