// The private parts of Node and Vitest that libc-env uses, and what happens if one is missing.
const { root, run } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { withProject } = require('../support/folders');

const outputOf = (source) => run(process.execPath, ['-e', source], { cwd: root }).stdout;

const RESTART = "require('libc-env').restartWith({ EARLY: 'e' });";
const outputOfScript = (source) =>
  withProject({ 'main.js': source }, (cwd) => run(process.execPath, ['main.js'], { cwd }).stdout);

// On Windows the first run lives on as the parent, and no queue is touched.
const testOfExec = testNeeding('environ');

testOfExec('a restart loses neither the text nor the bytes that a stream has queued', async () => {
  const source = `
    process.stdout.cork();
    process.stdout.write('text ');
    process.stdout.write(Buffer.from('bytes '));
    ${RESTART}
    process.stdout.uncork();`;
  expect(await outputOfScript(source)).toBe('text bytes text bytes ');
});

testOfExec('a program whose process.stdout is no stream can restart', async () => {
  const source = `
    Object.defineProperty(process, 'stdout', { value: { fd: 1 } });
    ${RESTART}
    require('node:fs').writeSync(1, process.env.EARLY);`;
  expect(await outputOfScript(source)).toBe('e');
});

test('without require.cache, libc-env/jest extends the environment that it finds itself', () => {
  const source = `
    const { prototype } = require('node:module');
    const { _compile } = prototype;
    prototype._compile = function (code, file, ...rest) {
      const before = file.endsWith('library.js') ? "'use strict'; delete require.cache;" : '';
      return _compile.call(this, before + code, file, ...rest);
    };
    const Environment = require('libc-env/jest');
    console.log(Environment.prototype instanceof require('jest-environment-node').TestEnvironment);`;
  expect(outputOf(source)).toBe('true\n');
});

test('Vitest can read back which test is running, while libc-env waits for the file to end', () => {
  const source = `
    const vitest = (globalThis.__vitest_worker__ = { current: 'the file' });
    const { getenv } = require('libc-env');
    require('libc-env/vitest');
    process.env.V = 'written';
    const seen = [vitest.current];
    for (const current of ['a test', undefined]) {
      vitest.current = current;
      seen.push(vitest.current, getenv('V'));
    }
    console.log(JSON.stringify(seen));`;
  expect(JSON.parse(outputOf(source))).toEqual(['the file', 'a test', 'written', null, null]);
});
