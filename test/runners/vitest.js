// Each file passes under plain Vitest, the control, and must pass with us.
const { doesNotMatch, match } = require('node:assert');
const { spawnSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { fixture } = require('../support/child');
const { withProject } = require('../support/folders');
const { ASSIGNING } = require('./assigning');
const { overlapping, STARTING_LATER } = require('./overlapping');
const { TWIN, withTwinLogs } = require('./twin');

// The projects run without TZ.
const SYSTEM_HOUR = String(
  spawnSync(process.execPath, ['-p', 'new Date(0).getHours()'], { env: {} }).stdout,
);

const HELPERS = `
  import fs from 'node:fs';
  import { createRequire } from 'node:module';
  import { ENV, restartFor } from 'libc-env';
  const require = createRequire(import.meta.url);
  const probe = require(${JSON.stringify(fixture('probe.node'))});
  const native = process.env.NATIVE === 'yes';
`;

const IDIOMS = `
  test("the config's env wins over the shell's", () => {
    expect([process.env.DATABASE_URL, import.meta.env.DATABASE_URL]).toEqual(['test-db', 'test-db']);
    if (native) expect(probe.getenv('ONLY_CONFIG')).toBe('c');
    if (SWAPS_ARE_REAL) expect(probe.getenv('DATABASE_URL')).toBe('test-db');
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
  test('a stub goes, though process.env was swapped meanwhile', () => {
    const old = process.env;
    vi.stubEnv('STUBBED', 's');
    process.env = { ...old };
    vi.unstubAllEnvs();
    process.env = old;
    // Vitest 3 deletes from whichever object is there.
    const left = VITEST === 3 ? 's' : undefined;
    if (native) expect(probe.getenv('STUBBED')).toBe(left);
    expect(process.env.STUBBED).toBe(left);
    delete process.env.STUBBED;
  });
  test('a stub goes, though it was made after process.env was swapped', () => {
    const old = process.env;
    const hour = new Date(0).getHours();
    process.env = { ...old };
    vi.stubEnv('TZ', 'Asia/Tokyo');
    vi.unstubAllEnvs();
    const found = [new Date(0).getHours(), probe.getenv('TZ')];
    process.env = old;
    expect(found).toEqual([hour, undefined]);
  });
  test.skipIf(VITEST === 3)('and though process is stubbed (Vitest 3 needs it)', () => {
    vi.stubEnv('STUBBED', 's').stubGlobal('process', undefined);
    try { vi.unstubAllEnvs(); } finally { vi.unstubAllGlobals(); }
    expect([probe.getenv('STUBBED'), process.env.STUBBED]).toEqual([undefined, undefined]);
  });
  test('process.env can be defined, assigned through an import, and spied on', async () => {
    const old = process.env;
    for (const replace of [
      (value) => Object.defineProperty(process, 'env', { value }),
      async (value) => ((await import('node:process')).default.env = value),
    ]) {
      await replace({ ...old, SWAPPED: 's' });
      expect([process.env.SWAPPED, probe.getenv('SWAPPED')]).toEqual(['s', SWAPS_ARE_REAL ? 's' : undefined]);
      process.env = old;
      expect([process.env.SWAPPED, probe.getenv('SWAPPED')]).toEqual([undefined, undefined]);
    }
    const spy = vi.spyOn(process, 'env', 'get').mockReturnValue({ KEPT: 'spied' });
    expect(process.env.KEPT).toBe('spied');
    spy.mockRestore();
    expect([process.env === old, typeof process.title]).toEqual([true, 'string']);
  });
  test('cloning', () => expect(structuredClone({ env: process.env }).env.KEPT).toBe('shell'));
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

const ZONES = { lima: 'America/Lima', tokyo: 'Asia/Tokyo' };
const inZone = (
  project,
  hour,
) => `test("its project's config beats the shell and other projects", () => {
  expect([new Date(0).getHours(), probe.hourAtEpoch(), probe.getenv('OVER')]).toEqual([${hour}, ${hour}, '${project}']);
});`;

const UNTIDY = `test("sees nothing of an earlier file's", () => {
  expect([process.env.LEAK, process.env.OVER, process.env.KEPT]).toEqual([undefined, 'shell', 'shell']);
  Object.assign(process.env, { LEAK: 'x', OVER: 'x' });
  delete process.env.KEPT;
});`;

const DIRTY = `
  Object.assign(process.env, { LEAK: 'x', OVER: 'x', TZ: 'Asia/Tokyo', LC_ALL: 'de_DE.UTF-8' });
  delete process.env.KEPT;
  globalThis.open = ENV.override({ SCOPED: 'x' });
  expect([probe.getenv('LEAK'), new Date(0).getHours(), (0.5).toLocaleString()]).toEqual(['x', 9, '0,5']);`;

const CLEAN = `{
  const systemHour = Number(process.env.SYSTEM_HOUR);
  const names = ['LEAK', 'SCOPED', 'ONLY', 'TZ', 'OVER', 'KEPT', 'ONLY_CONFIG'];
  const wanted = [undefined, undefined, undefined, undefined, 'shell', 'shell', 'c'];
  expect([names.map((name) => process.env[name]), names.map(probe.getenv)]).toEqual([wanted, wanted]);
  expect([process.env.DATABASE_URL, new Date(0).getHours(), (0.5).toLocaleString()]).toEqual(['test-db', systemHour, '0.5']);
}`;

// Each file first checks that the one before it left nothing, and reports that it got past that.
const LEAKS = Object.fromEntries(
  [
    `test('in a test', () => { ${DIRTY} });`,
    `${DIRTY} test.skip('skipped', () => {});`,
    `${DIRTY} throw new Error('as it loads');`,
    `afterAll(() => { ${DIRTY} }); test('then afterAll', () => {});`,
    `test('swaps', () => {
      const old = process.env;
      process.env = { ONLY: 'x' };
      expect(['ONLY', 'KEPT'].map(probe.getenv)).toEqual(['x', undefined]);
      expect([old.KEPT, import.meta.env.ONLY]).toEqual(['shell', 'x']);
    });`,
    "test('last', () => {});",
  ].map((source, index) => [
    `leak${index}`,
    `${CLEAN} fs.appendFileSync('clean', '${index}'); ${source}`,
  ]),
);

const CONFIG = (
  test,
) => `export default { test: { ...${JSON.stringify(test)}, sequence: { hooks: 'list', sequencer: class {
  shard(files) { return files; }
  sort(files) { return files.toSorted((a, b) => a.moduleId.localeCompare(b.moduleId)); }
} } } };`;

/** `modules` is the node_modules that holds this version of Vitest. */
async function checkVitest(modules, pool, node) {
  const version = parseInt(require(join(modules, 'vitest/package.json')).version);
  let runs = 0;

  /** Returns the report, and which files found a clean environment. */
  function vitest(sources, setupFiles, settings) {
    const env = { DATABASE_URL: 'test-db', ONLY_CONFIG: 'c' };
    const test = {
      pool,
      maxWorkers: 1,
      minWorkers: 1,
      setupFiles,
      globals: true,
      env,
      ...settings,
    };
    const files = Object.entries(sources).map(([name, text]) => [
      `${name}.test.mjs`,
      `${HELPERS} const [VITEST, SWAPS_ARE_REAL] = [${version}, ${setupFiles.includes('libc-env/vitest')}]; ${text}`,
    ]);
    const project = { ...Object.fromEntries(files), 'vitest.config.mjs': CONFIG(test), clean: '' };
    const shell = {
      DATABASE_URL: 'shell-db',
      OVER: 'shell',
      KEPT: 'shell',
      GONE: 'shell',
      NO_COLOR: '1',
      SYSTEM_HOUR,
      ...(settings?.projects && { TZ: 'UTC' }),
    };
    Object.assign(shell, { PATH: process.env.PATH, NATIVE: setupFiles.length > 0 ? 'yes' : 'no' });
    return withProject(project, (cwd) => {
      runs++;
      const args = [join(modules, 'vitest/vitest.mjs'), 'run'];
      const { stdout, stderr } = spawnSync(node, args, {
        cwd,
        env: shell,
        timeout: 200_000,
      });
      const clean = readFileSync(join(cwd, 'clean'), 'utf8');
      return `${JSON.stringify(test)}\n${stdout}${stderr}\nclean: ${clean}\n`;
    });
  }
  const expect = (report, pattern) => match(report, pattern, report);
  const passes = async (sources, ...rest) =>
    expect(
      await vitest(sources, ...rest),
      new RegExp(`Test Files +${Object.keys(sources).length} passed \\(`),
    );
  const [REGISTER, OURS] = [['libc-env/register'], ['libc-env/vitest']];
  const WITH_LOCALE = [...OURS, 'libc-env/locale'];
  const ALL_CLEAN =
    /Test Files +1 failed \| 4 passed \| 1 skipped[^]*as it loads[^]*clean: 012345\n/;

  for (const isolate of [true, false]) {
    for (const environment of ['node', 'jsdom']) {
      expect(await vitest(LEAKS, WITH_LOCALE, { isolate, environment }), ALL_CLEAN);
      await passes({ assigning: ASSIGNING, idioms: IDIOMS, again: IDIOMS }, OURS, {
        isolate,
        environment,
      });
    }
    // Two files in each of two threads, as a later file gets its ID in another way.
    const sides = { a: side('a', 'b'), b: side('b', 'a'), c: side('c', 'd'), d: side('d', 'c') };
    for (const setup of [[], OURS])
      await passes(sides, setup, { isolate, maxWorkers: 2, minWorkers: 2 });
    const two = { isolate, maxWorkers: 2, minWorkers: 2 };
    await passes({ ...overlapping(/threads/i.test(pool)) }, OURS, two);
    await passes({ ...STARTING_LATER }, OURS, two);
  }
  // That the check can fail: registering alone restores nothing.
  doesNotMatch(
    await vitest(LEAKS, [...REGISTER, 'libc-env/locale'], { isolate: false }),
    ALL_CLEAN,
  );
  expect(await vitest(LEAKS, [...REGISTER, ...WITH_LOCALE], { isolate: false }), ALL_CLEAN);

  await passes({ assigning: ASSIGNING }, []);
  await passes({ ...overlapping(false) }, [], { maxWorkers: 2, minWorkers: 2 });

  const projects = Object.entries(ZONES).map(([name, TZ]) => ({
    test: {
      name,
      pool,
      globals: true,
      setupFiles: OURS,
      include: [`${name}.test.mjs`],
      env: { TZ, OVER: name },
    },
  }));
  await passes({ lima: inZone('lima', 19), tokyo: inZone('tokyo', 9) }, OURS, {
    projects,
    fileParallelism: false,
  });
  for (const setup of [[], REGISTER]) {
    await passes({ idioms: IDIOMS, again: IDIOMS }, setup);
    // In the vm pools, files share one process.env without us too.
    if (!pool.startsWith('vm')) await passes({ first: UNTIDY, second: UNTIDY }, setup);
  }
  await passes({ a: side('a', 'b'), b: side('b', 'a') }, REGISTER, {
    maxWorkers: 2,
    minWorkers: 2,
  });

  await withTwinLogs((log, isControl) => {
    const options = { isReal: /forks/i.test(pool), swapsAreReal: true };
    return passes({ twin: TWIN(log, options) }, isControl ? [] : OURS);
  });
  return `${runs} runs, controls included`;
}

module.exports = { checkVitest };
