// A test's NODE_ENV must not change how Babel compiles. test/package does the same under pnpm and
// under Yarn's Plug'n'Play.
const { join } = require('node:path');
const { run } = require('../../support/child');
const { linkPackage, withProject } = require('../../support/folders');
const { linkJest } = require('../../support/jest');
const { JESTS } = require('../jest/run-jest');
const { babelProject } = require('./babel-project');

const OURS = { testEnvironment: 'libc-env/jest' };
const IN_BAND = ['--runInBand'];

describe.each(JESTS)('in Jest $version,', ({ findModules }) => {
  /** Resolves to Jest's report, and rejects if a test fails. */
  function runProject(kind, config, args, variables) {
    const modules = findModules();
    return withProject(babelProject(kind, config), (cwd) => {
      linkJest(cwd, modules);
      linkPackage(cwd, 'babel-jest', modules);
      const flags = kind === 'modules' ? ['--experimental-vm-modules'] : [];
      const jest = [join(modules, 'jest/bin/jest.js'), '--no-colors', '--cacheDirectory=cache'];
      const env = { IS_REAL: config.testEnvironment ? 'yes' : 'no', ...variables };
      return run(process.execPath, [...flags, ...jest, ...args], { cwd, env }).stderr;
    });
  }

  test.each([
    ['in plain Jest, which is the control', {}, IN_BAND],
    ['under libc-env/jest in one process', OURS, IN_BAND],
    ['under libc-env/jest in several processes', OURS, ['--maxWorkers=2']],
    ['under libc-env/jest in threads', { ...OURS, workerThreads: true }, ['--maxWorkers=2']],
    ['under withRealEnv with jsdom', { testEnvironment: './jsdom.cjs' }, IN_BAND],
  ])("Babel ignores a test's NODE_ENV %s", async (_, config, args) => {
    expect(await runProject('commonjs', config, args)).toMatch(/Tests: +4 passed, 4 total/);
  });

  test.each([
    ['in plain Jest, which is the control', {}],
    ['under libc-env/jest', OURS],
  ])("Babel ignores a test's NODE_ENV for native ES modules %s", async (_, config) => {
    expect(await runProject('modules', config, IN_BAND)).toMatch(/Tests: +1 passed, 1 total/);
  });

  test("a compiler that reads the real environment sees a test's NODE_ENV, unless BABEL_ENV is set", async () => {
    const config = { ...OURS, transform: { '\\.js$': './native-compiler.cjs' } };
    await expect(runProject('commonjs', config, IN_BAND)).rejects.toThrow(/Received: "production"/);
    const cured = await runProject('commonjs', config, IN_BAND, { BABEL_ENV: 'test' });
    expect(cured).toMatch(/Tests: +4 passed, 4 total/);
  });
});
