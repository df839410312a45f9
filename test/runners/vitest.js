// Each file passes under plain Vitest, the control, and must pass with us.
const { match } = require('node:assert');
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { fixture, run } = require('../support/child');
const { withProject } = require('../support/folders');

const HELPERS = `
  import fs from 'node:fs';
  import { createRequire } from 'node:module';
  import { ENV, restartFor } from 'libc-env';
  const probe = createRequire(import.meta.url)(${JSON.stringify(fixture('probe.node'))});
  const native = process.env.NATIVE === 'yes';
`;

const IDIOMS = `
  test("the config's env wins over the shell's", () => {
    expect([process.env.DATABASE_URL, import.meta.env.DATABASE_URL]).toEqual(['test-db', 'test-db']);
    if (native) expect(probe.getenv('ONLY_CONFIG')).toBe('c');
  });
  test('stubEnv and unstubAllEnvs', () => {
    const hour = new Date(0).getHours();
    vi.stubEnv('TZ', 'Asia/Tokyo').stubEnv('DATABASE_URL', 'stub').stubEnv('KEPT', undefined);
    if (native) expect([new Date(0).getHours(), probe.getenv('DATABASE_URL'), probe.getenv('KEPT')]).toEqual([9, 'stub', undefined]);
    expect([process.env.DATABASE_URL, process.env.KEPT]).toEqual(['stub', undefined]);
    vi.unstubAllEnvs();
    expect([new Date(0).getHours(), probe.getenv('TZ')]).toEqual([hour, undefined]);
    expect([process.env.TZ, process.env.DATABASE_URL, process.env.KEPT]).toEqual([undefined, 'test-db', 'shell']);
  });
  test('restartFor refuses', () => {
    ENV.with({ EARLY: 'e' }, () => expect(() => restartFor('EARLY')).toThrow(/test sandbox/));
  });
  test('import.meta.env', () => {
    import.meta.env.VITE_X = 'x';
    expect([process.env.VITE_X, { ...import.meta.env }.VITE_X, import.meta.env.MODE]).toEqual(['x', 'x', 'test']);
  });
  test.each([1, 2])('members can be spied on, time %i', () => {
    const get = vi.spyOn(ENV, 'get').mockReturnValue('mocked');
    vi.spyOn(ENV, 'size', 'get').mockReturnValue(-1);
    expect([ENV.get('KEPT'), ENV.size, ENV.get === get]).toEqual(['mocked', -1, true]);
    expect(() => (ENV.get = 'text')).toThrow(/member/);
    get.mockRestore(), vi.restoreAllMocks();
    expect([vi.isMockFunction(ENV.get), ENV.get('KEPT'), ENV.size > 0]).toEqual([false, 'shell', true]);
  });`;

const side = (own, other) => `test('has its own id', async () => {
  fs.writeFileSync('${own}.new', process.env.VITEST_POOL_ID), fs.renameSync('${own}.new', '${own}');
  await vi.waitUntil(() => fs.existsSync('${other}'), 20000);
  expect(process.env.VITEST_POOL_ID).not.toBe(fs.readFileSync('${other}', 'utf8'));
}, 30000);`;

const UNTIDY = `test("sees nothing of an earlier file's", () => {
  expect([process.env.LEAK, process.env.OVER, process.env.KEPT]).toEqual([undefined, 'shell', 'shell']);
  Object.assign(process.env, { LEAK: 'x', OVER: 'x' });
  delete process.env.KEPT;
});`;

const PROJECTS = [
  [{ idioms: IDIOMS, again: IDIOMS }, 1],
  [{ a: side('a', 'b'), b: side('b', 'a') }, 2],
  [{ first: UNTIDY, second: UNTIDY }, 1],
];

async function checkVitest(pool) {
  // In the vm pools, files share one process.env without us too.
  for (const [sources, maxWorkers] of pool.startsWith('vm') ? PROJECTS.slice(0, -1) : PROJECTS) {
    for (const setupFiles of [[], ['libc-env/register']]) {
      const test = {
        pool,
        maxWorkers,
        setupFiles,
        globals: true,
        env: { DATABASE_URL: 'test-db', ONLY_CONFIG: 'c' },
      };
      const files = Object.entries(sources).map(([name, text]) => [
        `${name}.test.mjs`,
        HELPERS + text,
      ]);
      files.push(['vitest.config.mjs', `export default ${JSON.stringify({ test })};`]);
      const shell = { DATABASE_URL: 'shell-db', OVER: 'shell', KEPT: 'shell', NO_COLOR: '1' };
      const env = {
        ...shell,
        PATH: process.env.PATH,
        NATIVE: setupFiles.length > 0 ? 'yes' : 'no',
      };
      const { stdout } = await withProject(Object.fromEntries(files), (cwd) =>
        run(process.execPath, [join(fromNpm('vitest'), 'vitest.mjs'), 'run'], { cwd, env }),
      );
      match(stdout, new RegExp(`Test Files +${Object.keys(sources).length} passed`));
    }
  }
}

module.exports = { checkVitest };
