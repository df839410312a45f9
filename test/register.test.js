// What the conformance suite cannot cover: the ways to register, and Jest's own sandbox.
const { ENV } = require('libc-env');
const probe = require('./fixtures/probe');
const { inChild, root, run } = require('./support/child');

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

test.each(['--require', '--import'])('%s registers, named imports of env included', (flag) => {
  const source = `
    import { env } from 'node:process';
    import { ENV } from 'libc-env';
    ENV.set('386', 'x');
    console.log(env[386] + process.env[386]);`;
  const args = [flag, 'libc-env/register', '--input-type=module', '-e', source];
  expect(run(process.execPath, args, { cwd: root }).stdout).toBe('xx\n');
});

test('--require registers in workers too, and their workers get what was written', () => {
  const seen = inChild(
    () =>
      require('./support/worker').inWorker(async ({ probe, inWorker }) => {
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
    process.env = Object.freeze({ ...process.env, LOST: 1, UNSET: undefined, 'BAD=NAME': 'x' });
    const before = probe.getenv('LOST');
    require('libc-env/register');
    process.env.LATER = 'l';
    return [before, ...['LOST', 'UNSET', 'LATER'].map(probe.getenv)];
  });
  expect(seen).toEqual([null, '1', null, 'l']);
});

test("an unregistered worker's children get its copy, unless given ENV", () => {
  const seen = inChild(() =>
    require('./support/worker').inWorker(({ ENV }) => {
      const { childEnvironment } = require('../conformance/spawn');
      ENV.V = 'x';
      return [{}, { env: ENV }].map((options) => childEnvironment(options).includes('V=x'));
    }),
  );
  expect(seen).toEqual([false, true]);
});
