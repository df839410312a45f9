// The recipes of docs/testing.md, each in its real runner. The probe says what native code sees.
const { strictEqual: is } = require('node:assert');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { fixture, root } = require('../support/child');
const { asDocumented, filesIn } = require('../support/docs');
const { linkPackage, withProject } = require('../support/folders');
const { linkJest } = require('../support/jest');

// Two tests, each of which logs what it finds, writes, and logs again.
const TESTS = `
  const probe = { exports: {} };
  process.dlopen(probe, ${JSON.stringify(fixture('probe.node'))});
  const look = () => require('node:fs').appendFileSync('log', (probe.exports.getenv('LEAK') ?? '-') + new Date(0).getHours() + ' ');
  for (const name of ['one', 'two']) it(name, () => {
    look();
    Object.assign(process.env, { LEAK: 'x', TZ: 'Asia/Tokyo' });
    look();
  });`;

const [CLEAN, DIRTY] = ['-0 x9 ', 'x9 x9 '];
const LOGS = { file: (CLEAN + DIRTY).repeat(2), test: CLEAN.repeat(4) };

/** `commands` has the command line for each file and for each test. */
const recipe =
  (commands, testFile = () => TESTS, prepare = () => {}) =>
  async () => {
    for (const [each, [command, ...args]] of Object.entries(commands())) {
      const files = Object.entries(filesIn('docs/testing.md')).map(([name, source]) => [
        name,
        each === 'file' ? source.replace(/^.*\/\/ optional$/gm, '') : source,
      ]);
      const project = { ...Object.fromEntries(files), 'package.json': '{}', log: '' };
      project['a.test.js'] = project['b.test.js'] = testFile(each);
      await withProject(project, (cwd) => {
        linkJest(cwd, join(root, 'node_modules'));
        linkPackage(cwd, 'vitest', fromNpm('.'));
        prepare(cwd);
        const env = { PATH: process.env.PATH, TZ: 'UTC', DO_NOT_TRACK: '1' };
        const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, timeout: 100_000 });
        const log = fs.readFileSync(join(cwd, 'log'), 'utf8');
        is(`${status} ${log}`, `0 ${LOGS[each]}`, `For each ${each}: ${log}\n${stdout}${stderr}`);
      });
    }
  };

const node = (...args) => [process.execPath, ...args];
const both = (...command) => ({ file: command, test: command });

const RECIPES = {
  'recipe-jest': recipe(() =>
    both(...node(join(root, 'node_modules/jest/bin/jest.js'), '--runInBand')),
  ),
  'recipe-vitest': recipe(() =>
    both(
      ...node(fromNpm('vitest/vitest.mjs'), 'run', '--globals', '--pool=threads', '--maxWorkers=1'),
    ),
  ),
  'recipe-bun': recipe(
    () =>
      both(
        fromNpm('@oven/bun-linux-x64/bin/bun'),
        'test',
        '--isolate',
        '--preload',
        './bun.setup.js',
      ),
    () => `const { it } = require('bun:test'); ${TESTS}`,
  ),
  ...Object.fromEntries(
    [20, 26].map((major) => [
      `recipe-node${major}`,
      recipe(
        () => both(fromNpm(`node-${major}/bin/node`), '--test', '--test-concurrency=1'),
        (each) =>
          `${each === 'test' ? "require('./node.hooks');" : ''} const { it } = require('node:test'); ${TESTS}`,
      ),
    ]),
  ),
  'recipe-ava': recipe(
    () =>
      both(
        fromNpm('node-24/bin/node'),
        fromNpm('ava/entrypoints/cli.js', 'users'),
        '--concurrency=1',
        '*.test.js',
      ),
    (each) => `
      const { checkpoint } = require('libc-env');
      const it = (name, body) => require('ava').default.serial(name, (t) => {
        ${each === 'test' ? asDocumented('docs/testing.md', 't.teardown(checkpoint().restore)') : ''};
        body();
        t.true(require('node:worker_threads').isMainThread);
      });
      ${TESTS}`,
    (cwd) => linkPackage(cwd, 'ava', fromNpm('.', 'users')),
  ),
  'recipe-mocha': recipe(
    () => {
      const file = node(fromNpm('mocha/bin/mocha.js'), '*.test.js');
      return { file, test: [...file, '--require', './mocha.hooks.js'] };
    },
    (each) =>
      each === 'file'
        ? `describe('file', () => { require('./mocha.hooks').isolate(); ${TESTS} });`
        : TESTS,
  ),
};

module.exports = { RECIPES };
