// Each project passes under plain Jest, the control, and must pass with us. Where `native` is true
// in a test file, libc has to agree with process.env as well.
const { match, throws } = require('node:assert');
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { root } = require('../support/child');
const { withProject } = require('../support/folders');
const { linkJest } = require('../support/jest');
const { ASSIGNING } = require('./assigning');
const { overlapping, STARTING_LATER } = require('./overlapping');
const { TWIN, withTwinLogs } = require('./twin');

const SHELL = { PATH: process.env.PATH, TZ: 'UTC', OVER: 'shell', GONE: 'shell', KEPT: 'shell' };

const HELPERS = `
  const probe = require(${JSON.stringify(join(root, 'test/fixtures/build/Release/probe.node'))});
  const native = process.env.NATIVE === 'yes';
  const has = (name, value) => {
    expect(process.env[name]).toBe(value);
    if (native) expect(probe.getenv(name)).toBe(value);
  };
  const hourIs = (hour) => native && expect([new Date(0).getHours(), probe.hourAtEpoch()]).toEqual([hour, hour]);
`;

const DIRTY = `
  Object.assign(process.env, { LEAK: 'x', OVER: 'x', TZ: 'Asia/Tokyo' });
  delete process.env.GONE;
  if (native) probe.setenv('BY_NATIVE', 'x'), (globalThis.open = require('libc-env').ENV.override({ KEPT: 'x' }));`;
const CLEAN = `test('chosen: starts clean', () => {
  for (const name of ['LEAK', 'BY_NATIVE']) has(name, undefined);
  for (const name of ['OVER', 'GONE', 'KEPT']) has(name, 'shell');
  hourIs(0);
  if (native) require('libc-env').ENV.with({ KEPT: 'y' }, () => {});
  has('KEPT', 'shell');
});`;

const LEAKS = [
  `test('chosen', () => { ${DIRTY} });`,
  `${DIRTY} test.skip('chosen', () => {});`,
  `${DIRTY} test('filtered out', () => {});`,
  `${DIRTY} throw new Error('as it loads');`,
  `afterAll(() => { ${DIRTY} }); test('chosen', () => {});`,
  `test('chosen', () => { process.env = { ONLY: 'x' }; });`,
  `test('chosen', () => { const { env } = process; new (require('node:net').Server)().close(() => (env.LEAK = 'late')); });`,
];

const IDIOMS = `
  const OLD = process.env;
  describe('replacing process.env for each test', () => {
    beforeEach(() => { jest.resetModules(); process.env = { ...OLD }; });
    afterAll(() => { process.env = OLD; });
    test('writes', () => {
      Object.assign(process.env, { NEW: 'n', TZ: 'Asia/Tokyo' });
      delete process.env.GONE;
      has('NEW', 'n'), has('GONE', undefined), hourIs(9);
      expect([OLD.NEW, OLD.GONE]).toEqual([undefined, 'shell']);
    });
    test('are gone in the next', () => { has('NEW', undefined), has('GONE', 'shell'), hourIs(0); });
    test('with new values, and undefined', () => {
      process.env = { ...OLD, NEW: 'n', GONE: undefined };
      has('NEW', 'n'), has('GONE', undefined);
    });
  });
  test('the saved one is live again', () => {
    expect(process.env).toBe(OLD);
    has('NEW', undefined), has('GONE', 'shell');
    OLD.AGAIN = 'a';
    has('AGAIN', 'a');
    expect(require('node:process').env).toBe(OLD);
  });
  test('replaceProperty', () => {
    const replaced = jest.replaceProperty(process, 'env', { HOSTNAME: 'here' });
    has('HOSTNAME', 'here'), has('KEPT', undefined);
    process.env.INSIDE = 'i';
    has('INSIDE', 'i');
    replaced.replaceValue({ HOSTNAME: 'there' });
    has('HOSTNAME', 'there'), has('INSIDE', undefined);
    jest.restoreAllMocks();
    has('HOSTNAME', undefined), has('KEPT', 'shell');
  });
  test('assigning to an heir, or it to itself', () => {
    for (const base of [Object.create(OLD), OLD]) {
      process.env = Object.assign(base, { X: 'x' });
      has('X', 'x'), has('KEPT', 'shell');
      process.env = OLD;
      delete OLD.X;
      has('X', undefined);
    }
  });
  describe('a swapped object is as plain as ever', () => {
    afterEach(() => { jest.restoreAllMocks(); process.env = OLD; });
    const nativeHas = (name, value) => native && expect(probe.getenv(name)).toBe(value);
    test('undefined', () => {
      process.env = { ...OLD };
      process.env.KEPT = undefined;
      has('KEPT', undefined), expect('KEPT' in process.env).toBe(true);
    });
    test('other types, also after a checkpoint', () => {
      process.env = { FLAG: false, N: 0 };
      nativeHas('FLAG', 'false'), nativeHas('N', '0');
      if (native) {
        const saved = require('libc-env').checkpoint();
        process.env.N = 1, delete process.env.FLAG, process.env = { OTHER: 'o' };
        saved.restore();
      }
      expect({ ...process.env }).toEqual({ FLAG: false, N: 0 });
      nativeHas('N', '0');
    });
    test('freezing', () => {
      'use strict';
      process.env = { ...OLD };
      expect(Object.isFrozen(Object.freeze(process.env))).toBe(true);
      expect(() => (process.env.KEPT = 'x')).toThrow(TypeError);
      has('KEPT', 'shell');
    });
    test.each([true, false])('a getter and a spy on it (swapped: %s)', (swaps) => {
      if (swaps) process.env = { ...OLD };
      Object.defineProperty(process.env, 'LAZY', { get: () => 'got', configurable: true, enumerable: true });
      nativeHas('LAZY', 'got'), has('LAZY', 'got');
      const spy = jest.spyOn(process.env, 'LAZY', 'get').mockReturnValue('spied');
      has('LAZY', 'spied');
      expect(spy).toHaveBeenCalledTimes(1);
      spy.mockRestore();
      has('LAZY', 'got');
      delete process.env.LAZY;
    });
    test('cloning', () => {
      process.env = { A: 'a' };
      // jsdom has no structuredClone.
      expect((globalThis.structuredClone ?? Object)({ env: process.env }).env.A).toBe('a');
    });
    test('inspecting', () => {
      process.env = { A: 'a' };
      if (native) probe.setenv('A', 'native');
      expect(require('node:util').inspect(process.env)).toBe(native ? "{ A: 'native' }" : "{ A: 'a' }");
    });
  });
  test('matchers, spies and the rest of process', () => {
    expect(process.env).toMatchObject({ KEPT: 'shell' });
    expect(process.env).toHaveProperty('KEPT', 'shell');
    expect(process.env).toEqual({ ...process.env });
    jest.spyOn(process, 'cwd').mockReturnValueOnce('/here');
    expect(process.cwd()).toBe('/here');
    const heard = jest.fn();
    process.once('custom', heard).emit('custom');
    expect(heard).toHaveBeenCalled();
    jest.useFakeTimers();
    process.nextTick(heard), jest.runAllTicks(), jest.useRealTimers();
    expect([heard.mock.calls.length, String(process)]).toEqual([2, '[object process]']);
  });`;

const IN_GERMAN = `test('starts in the old locale, and changes it', () => {
  expect((0.5).toLocaleString()).toBe('0.5');
  process.env.LC_ALL = 'de_DE.UTF-8';
  expect((0.5).toLocaleString()).toBe(native ? '0,5' : '0.5');
});`;

const MOCKED_MODULES = "for (const name of ['fs', 'os', 'vm', 'worker_threads']) jest.mock(name);";

const SPIES = `
  const { ENV } = require('libc-env');
  afterEach(() => jest.restoreAllMocks());
  test.each([1, 2])('members can be spied on, time %i', () => {
    expect(ENV.with({ KEPT: 'scoped' }, () => ENV.KEPT)).toBe('scoped');
    const get = jest.spyOn(ENV, 'get');
    expect(ENV.get('KEPT')).toBe('shell');
    expect(ENV.get).toHaveBeenCalledWith('KEPT');
    jest.spyOn(ENV, 'fetch').mockReturnValue('mocked');
    jest.spyOn(ENV, 'size', 'get').mockReturnValue(-1);
    expect([ENV.fetch('NONE'), ENV.size, Object.keys(ENV).includes('fetch')]).toEqual(['mocked', -1, false]);
    expect(() => (ENV.get = 'text')).toThrow(/member/);
    get.mockRestore(), jest.restoreAllMocks();
    expect([jest.isMockFunction(ENV.get), ENV.fetch('KEPT'), ENV.size > 0]).toEqual([false, 'shell', true]);
  });`;

const EARLIER_SETUP = `
  Object.assign(process.env, { OVER: 'setup', NODE_ENV: 'setup', NEW: 'setup' });
  delete process.env.GONE;
  if (native) {
    probe.setenv('BY_NATIVE', 'n'), probe.setenv('KEPT', 'n');
    require('libc-env').ENV.update({ BY_ENV: 'e', TZ: null });
  }`;
const AFTER_SETUP = `test('earlier writes stand', () => {
  has('OVER', 'setup'), has('NODE_ENV', 'setup'), has('NEW', 'setup'), has('GONE', undefined);
  if (native) has('BY_NATIVE', 'n'), has('KEPT', 'n'), has('BY_ENV', 'e'), has('TZ', undefined);
});`;

// Both files are running before either looks, and the first has ended before the second does.
const inThread = (own, other) => `test('has its own id', async () => {
  const fs = require('node:fs');
  const until = async (path) => { while (!fs.existsSync(path)) await new Promise((done) => setTimeout(done, 5)); };
  process.env.OWN_${own} = 'x';
  fs.writeFileSync('${own}.new', process.env.JEST_WORKER_ID), fs.renameSync('${own}.new', '${own}');
  await until('${other}');
  expect(process.env.JEST_WORKER_ID).not.toBe(fs.readFileSync('${other}', 'utf8'));
  if ('${own}' === 'b') await new Promise((done) => setTimeout(done, 500));
  has('OWN_${own}', 'x');
}, 30000);`;

const SEQUENCER = `module.exports = class {
  sort(tests) { return tests.toSorted((a, b) => a.path.localeCompare(b.path)); }
  cacheResults() {}
};`;

const withUs = (config, way) =>
  way.setupFiles
    ? { ...config, setupFiles: [...(config.setupFiles ?? []), ...way.setupFiles] }
    : { ...config, ...way };

/** `modules` is the node_modules that holds this version of Jest. */
async function checkJest(modules) {
  function jest(files, config, { native, args = ['--runInBand'] }) {
    const sources = Object.entries(files).map(([name, text]) => [
      name,
      name.endsWith('.js') ? HELPERS + text : text,
    ]);
    const settings = { transform: {}, testSequencer: './order.cjs', ...config };
    const project = {
      ...Object.fromEntries(sources),
      'order.cjs': SEQUENCER,
      'jsdom.cjs':
        "module.exports = require('libc-env/jest').withRealEnv(require('jest-environment-jsdom').TestEnvironment);",
      'global.cjs': "require('libc-env/register'); module.exports = () => {};",
      'extended.cjs': "module.exports = class extends require('libc-env/jest') {};",
      'jest.config.json': JSON.stringify(settings),
    };
    return withProject(project, (cwd) => {
      linkJest(cwd, modules);
      const env = { ...SHELL, NATIVE: native ? 'yes' : 'no' };
      const command = [join(modules, 'jest/bin/jest.js'), '--no-colors', '--no-cache', ...args];
      const { stderr } = spawnSync(process.execPath, command, { cwd, env, encoding: 'utf8' });
      return stderr;
    });
  }

  let runs = 0;
  async function expect(summary, ways, files, configure, args) {
    for (const way of [undefined, ...ways]) {
      const report = await jest(files, configure(way ?? {}), { native: Boolean(way), args });
      match(report, summary, `With ${JSON.stringify(way)}:\n${report}`);
      runs++;
    }
  }
  const [NODE, JSDOM] = [{ testEnvironment: 'libc-env/jest' }, { testEnvironment: './jsdom.cjs' }];
  const REGISTER = { setupFiles: ['libc-env/register'] };
  const passed = (count) => new RegExp(`Suites: ${count} passed, ${count} total`);
  const plain = (way) => way;

  const leaks = Object.fromEntries(
    LEAKS.flatMap((source, index) => [
      [`${index}a.test.js`, source],
      [`${index}b.test.js`, CLEAN],
    ]),
  );
  const onlyTheBrokenOne = /Suites: 1 failed, 2 skipped, 11 passed[^]*Tests: +2 skipped, 11 passed/;
  const chosen = ['--runInBand', '-t', 'chosen'];
  await expect(onlyTheBrokenOne, [NODE, JSDOM], leaks, plain, chosen);
  // That the check can fail: registering alone restores nothing.
  const leaky = await jest(leaks, REGISTER, { native: true, args: chosen });
  throws(() => match(leaky, onlyTheBrokenOne));

  const idioms = {
    'assigning.test.js': ASSIGNING,
    'idioms.test.js': IDIOMS,
    'spies.test.js': MOCKED_MODULES + SPIES,
  };
  const others = [{ testEnvironment: './extended.cjs' }, { ...NODE, ...REGISTER }];
  await expect(passed(3), [NODE, JSDOM, ...others], idioms, plain);

  for (const way of [NODE, JSDOM, REGISTER]) {
    await withTwinLogs(async (log, isControl) => {
      const source = TWIN(log, { swapsAreReal: way !== REGISTER });
      const report = await jest({ 'twin.test.js': source }, isControl ? {} : way, {
        native: !isControl,
      });
      match(report, passed(1));
      runs++;
    });
  }

  const locales = { 'a.test.js': IN_GERMAN, 'b.test.js': IN_GERMAN };
  await expect(passed(2), [{ ...NODE, setupFiles: ['libc-env/locale'] }], locales, plain, [
    '--runInBand',
    '--detectLeaks',
  ]);

  const setup = { 'setup.js': EARLIER_SETUP, 'setup.test.js': AFTER_SETUP };
  await expect(passed(1), [REGISTER, NODE, JSDOM], setup, (way) =>
    withUs({ setupFiles: ['./setup.js'] }, way),
  );

  const names = ['one', 'two'];
  const projects = names.flatMap((name) => [
    [`${name}/.env`, `WHICH=${name}`],
    [`${name}/setup.js`, "require('dotenv').config({ path: __dirname + '/.env', quiet: true });"],
    [`${name}/which.test.js`, `test('has its own file', () => has('WHICH', '${name}'));`],
  ]);
  await expect(passed(2), [NODE], Object.fromEntries(projects), (way) => ({
    projects: names.map((rootDir) => ({
      rootDir,
      transform: {},
      setupFiles: ['./setup.js'],
      ...way,
    })),
  }));

  const threads = { 'a.test.js': inThread('a', 'b'), 'b.test.js': inThread('b', 'a') };
  await expect(passed(2), [REGISTER, NODE], threads, (way) => ({ workerThreads: true, ...way }), [
    '--maxWorkers=2',
  ]);

  const numbered = (sources) =>
    Object.fromEntries(sources.map((text, i) => [`${i}.test.js`, text]));
  const inThreads = (way) => ({ workerThreads: true, ...way });
  await expect(passed(2), [NODE], numbered(overlapping(true)), inThreads, ['--maxWorkers=2']);
  // With this limit, Jest replaces each worker after its file.
  const replacing = (way) => ({ ...inThreads(way), workerIdleMemoryLimit: '1KB' });
  const registersMain = { ...NODE, globalSetup: './global.cjs' };
  await expect(passed(3), [NODE, registersMain], numbered(STARTING_LATER), replacing, [
    '--maxWorkers=2',
  ]);

  const loads = {
    'loads.test.js':
      "test('loads', () => void require('libc-env').ENV.with({ A: '1' }, () => {}));",
  };
  await expect(passed(1), [REGISTER, NODE], loads, plain, ['--runInBand', '--detectLeaks']);
  return `${runs} runs, controls included`;
}

module.exports = { checkJest };
