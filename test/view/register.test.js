// What the conformance suite cannot cover: the ways to register, and Jest's own sandbox.
const { join } = require('node:path');
const { ENV } = require('libc-env');
const probe = require('../fixtures/probe');
const { root, run } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { asDocumented } = require('../support/docs');
const { withFolder, writeFile } = require('../support/folders');
const { inChild, inWorker } = require('../support/remote');

test('under Jest, process.env is a copy until it is registered', () => {
  process.env.EARLY = 'copy only';
  expect(probe.getenv('EARLY')).toBeUndefined();
  const hourBefore = ENV.with({ TZ: 'America/Lima' }, () => {
    process.env.TZ = 'Asia/Tokyo';
    return new Date(0).getHours();
  });
  expect(hourBefore).toBe(19);
  delete process.env.TZ;

  require('libc-env/register');
  expect(probe.getenv('EARLY')).toBe('copy only');
  const view = process.env;
  jest.resetModules();
  require('libc-env/register');
  expect(process.env === view).toBe(true);
  ENV.delete('EARLY');
});

test('a worker that a test starts inside a scope does not bring the scope back', async () => {
  const registers = () => void require('libc-env/register');
  await ENV.with({ SCOPED: 's' }, () => [inWorker(registers)])[0];
  expect(probe.getenv('SCOPED')).toBeUndefined();
});

test('jest.replaceProperty works on a variable, and on process.env itself', () => {
  require('libc-env/register');
  process.env.V = 'real';
  jest.replaceProperty(process.env, 'V', 'replaced');
  expect(probe.getenv('V')).toBe('replaced');
  jest.restoreAllMocks();
  expect(probe.getenv('V')).toBe('real');

  jest.replaceProperty(process, 'env', { V: 'object' });
  expect([process.env.V, probe.getenv('V')]).toEqual(['object', 'real']);
  jest.restoreAllMocks();
  delete process.env.V;
  expect(probe.getenv('V')).toBeUndefined();
});

test.each(['--require', '--import'])(
  'registering through %s also covers a named import of env',
  (flag) => {
    const source = `
    import { env } from 'node:process';
    import { ENV } from 'libc-env';
    ENV.set('386', 'x');
    console.log(env[386] + process.env[386]);`;
    const args = [flag, 'libc-env/register', '--input-type=module', '-e', source];
    expect(run(process.execPath, args, { cwd: root }).stdout).toBe('xx\n');
  },
);

testNeeding('posixShell')(
  'in NODE_OPTIONS, only an absolute path reaches a child in another folder',
  () => {
    const child = `child_process.spawnSync(process.execPath, ['-e', '0'], { cwd: '/' }).status`;
    const statusWith = (options) =>
      run('sh', ['-c', `${options} node -p "${child}"`], { cwd: root }).stdout;
    const line = asDocumented(
      'docs/registering.md',
      `NODE_OPTIONS="--require $(node -p "require.resolve('libc-env/register')")"`,
    );
    expect(statusWith('FORCE_COLOR=0 NODE_OPTIONS="--require libc-env/register"')).toBe('1\n');
    expect(statusWith(`FORCE_COLOR=0 ${line}`)).toBe('0\n');
  },
);

test('--require registers in workers too, and their workers get what was written', () => {
  const seen = inChild(
    ({ inWorker }) =>
      inWorker(async ({ probe, inWorker }) => {
        process.env.NESTED = 'n';
        delete process.env.GONE;
        const nested = await inWorker(() => [process.env.NESTED, process.env.GONE]);
        return [probe.getenv('NESTED'), nested];
      }),
    { flags: ['--require', 'libc-env/register'], cwd: root, env: { ...process.env, GONE: 'g' } },
  );
  expect(seen).toEqual(['n', ['n', null]]);
});

test('registering mends a process.env that was replaced by an object', () => {
  const seen = inChild(({ probe }) => {
    process.env = { ...process.env, LOST: 1, UNSET: undefined, 'BAD=NAME': 'x' };
    const before = probe.getenv('LOST');
    require('libc-env/register');
    process.env.LATER = 'l';
    return [before, ...['LOST', 'UNSET', 'LATER'].map(probe.getenv)];
  });
  expect(seen).toEqual([null, '1', null, 'l']);
});

test("an unregistered worker's children get its copy, unless given ENV", () => {
  const seen = inChild(({ inWorker }) =>
    inWorker(({ ENV }) => {
      const { childEnvironment } = require('../conformance/spawn');
      ENV.V = 'x';
      return [{}, { env: ENV }].map((options) => childEnvironment(options).includes('V=x'));
    }),
  );
  expect(seen).toEqual([false, true]);
});

function expectOwnValuesInThreadsOf(pool) {
  return withFolder((folder) => {
    const filename = writeFile(
      join(folder, 'task.cjs'),
      "module.exports = () => ['ROLE', 'SHARD', 'PRIVATE'].map((name) => process.env[name]);",
    );
    const main = `
      import('${pool}').then(async ({ default: Pool }) => {
        for (const SHARD of ['1', '2']) {
          const pool = new Pool({ filename: ${JSON.stringify(filename)}, env: { ROLE: 'worker', SHARD }, execArgv: process.execArgv.slice(0, -2) });
          console.log(String(await pool.run()));
          await pool.destroy();
        }
      })`;
    for (const flags of [[], ['--require', 'libc-env/register']]) {
      const options = { cwd: root, env: { ...process.env, ROLE: 'main', PRIVATE: 'p' } };
      expect(run(process.execPath, [...flags, '-e', main], options).stdout).toBe(
        'worker,1,\nworker,2,\n',
      );
    }
  });
}

test('piscina hands its threads their own values', () => expectOwnValuesInThreadsOf('piscina'));

testNeeding('memoryUsage')('tinypool hands its threads their own values', () =>
  expectOwnValuesInThreadsOf('tinypool'),
);

test('registering keeps what ENV wrote or erased since process.env was replaced', () => {
  const seen = inChild(({ ENV, probe }) => {
    Object.assign(process.env, { SECRET: 's', BOTH: 'old', DROPPED: 'd', KEPT: 'k' });
    process.env = { ...process.env, BOTH: 'copy', OVER: 'o' };
    delete process.env.DROPPED;
    ENV.update({ BOTH: 'ENV', NEW: 'n' }).erase('SECRET');
    require('libc-env/register');
    return ['SECRET', 'BOTH', 'NEW', 'OVER', 'DROPPED'].map(probe.getenv);
  });
  expect(seen).toEqual([null, 'ENV', 'n', 'o', null]);
});

testNeeding('environ')(
  'registering does not take what a copy garbles or cannot hold for a write',
  () => {
    const entries = ['RAW=\xff', 'N\xff=1', '386=x', '__proto__=p', 'LAST=l'];
    const seen = inChild(
      ({ probe }) => {
        process.env = { ...process.env };
        require('libc-env/register');
        return probe.entries();
      },
      { entries },
    );
    expect(seen).toEqual(entries);
  },
);
