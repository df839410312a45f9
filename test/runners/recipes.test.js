// The recipes of docs/testing.md, each in its real runner. The probe says what native code sees.
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { root, run } = require('../support/child');
const { asDocumented, filesIn } = require('../support/docs');
const { linkPackage } = require('../support/folders');
const { linkJest } = require('../support/jest');
const { readFixture, readLog, withFixtures } = require('./support/project');

const PAGE = 'docs/testing.md';

// Two files run two tests each. A test logs what it finds, writes, and logs again.
const CLEAN = 'LEAK is unset, the hour is 0';
const DIRTY = 'LEAK is x, the hour is 9';
const UNDONE_AFTER_EACH_FILE = [CLEAN, DIRTY, DIRTY, DIRTY, CLEAN, DIRTY, DIRTY, DIRTY];
const UNDONE_AFTER_EACH_TEST = [CLEAN, DIRTY, CLEAN, DIRTY, CLEAN, DIRTY, CLEAN, DIRTY];

/** The page's files without the lines marked as optional, which restore after each test. */
function withoutOptionalLines(files) {
  const entries = Object.entries(files).map(([name, source]) => [
    name,
    source.replace(/^.*\/\/ optional$/gm, ''),
  ]);
  return Object.fromEntries(entries);
}

/** Runs `command` in a project that has `documentedFiles` and two copies of `testFile`. */
function runRecipe(documentedFiles, { command, testFile, link }) {
  const files = {
    ...documentedFiles,
    'package.json': '{}',
    'log-and-write.js': readFixture('recipes/log-and-write.js'),
    'a.test.js': readFixture(`recipes/${testFile}`),
    'b.test.js': readFixture(`recipes/${testFile}`),
  };
  return withFixtures({ files }, (cwd) => {
    link?.(cwd);
    const [program, ...args] = command;
    const env = { PATH: process.env.PATH, TZ: 'UTC', DO_NOT_TRACK: '1' };
    run(program, args, { cwd, env });
    return readLog(cwd);
  });
}

async function expectUndoneAfterEachFile(recipe) {
  const log = await runRecipe(withoutOptionalLines(filesIn(PAGE)), recipe);
  expect(log).toEqual(UNDONE_AFTER_EACH_FILE);
}

async function expectUndoneAfterEachTest(recipe) {
  const log = await runRecipe(filesIn(PAGE), recipe);
  expect(log).toEqual(UNDONE_AFTER_EACH_TEST);
}

// The recipes are functions, because `fromNpm` may have to install the runner.
const jestRecipe = () => ({
  command: [process.execPath, join(root, 'node_modules/jest/bin/jest.js'), '--runInBand'],
  testFile: 'globals.test.js',
  link: (cwd) => linkJest(cwd, join(root, 'node_modules')),
});

const vitestRecipe = () => ({
  command: [
    process.execPath,
    fromNpm('vitest/vitest.mjs'),
    'run',
    '--globals',
    '--pool=threads',
    '--maxWorkers=1',
  ],
  testFile: 'globals.test.js',
  link: (cwd) => linkPackage(cwd, 'vitest', fromNpm('.')),
});

const bunRecipe = () => ({
  command: [
    fromNpm('@oven/bun-linux-x64/bin/bun'),
    'test',
    '--isolate',
    '--preload',
    './bun.setup.js',
  ],
  testFile: 'bun.test.js',
});

const nodeRecipe = (major, testFile) => ({
  command: [fromNpm(`node-${major}/bin/node`), '--test', '--test-concurrency=1'],
  testFile,
});

const avaRecipe = (testFile) => ({
  command: [
    fromNpm('node-24/bin/node'),
    fromNpm('ava/entrypoints/cli.js', 'users'),
    '--concurrency=1',
    '*.test.js',
  ],
  testFile,
  link: (cwd) => linkPackage(cwd, 'ava', fromNpm('.', 'users')),
});

const mochaRecipe = (testFile, ...args) => ({
  command: [process.execPath, fromNpm('mocha/bin/mocha.js'), '*.test.js', ...args],
  testFile,
});

describe.each([
  ['Jest', jestRecipe],
  ['Vitest', vitestRecipe],
  ['Bun', bunRecipe],
])('the recipe for %s', (_, recipe) => {
  test('undoes writes after each file', async () => {
    await expectUndoneAfterEachFile(recipe());
  });

  test('undoes writes after each test when it has its optional lines', async () => {
    await expectUndoneAfterEachTest(recipe());
  });
});

describe.each([20, 26])('the recipe for node:test on Node %i', (major) => {
  test("needs no set-up to keep one file's writes from the next", async () => {
    await expectUndoneAfterEachFile(nodeRecipe(major, 'node.test.js'));
  });

  test('undoes writes after each test of a file that loads the hooks', async () => {
    await expectUndoneAfterEachTest(nodeRecipe(major, 'node-with-hooks.test.js'));
  });
});

describe('the recipe for AVA', () => {
  test("runs files as processes, which keeps one file's writes from the next", async () => {
    await expectUndoneAfterEachFile(avaRecipe('ava.test.js'));
  });

  test('undoes writes after each test that has the teardown', async () => {
    const testFile = 'ava-with-teardown.test.js';
    const teardown = asDocumented(PAGE, 't.teardown(checkpoint().restore)');
    expect(readFixture(`recipes/${testFile}`)).toContain(teardown);
    await expectUndoneAfterEachTest(avaRecipe(testFile));
  });
});

describe('the recipe for Mocha', () => {
  test('undoes writes after each file that calls isolate()', async () => {
    await expectUndoneAfterEachFile(mochaRecipe('mocha-with-isolate.test.js'));
  });

  test('undoes writes after each test when the hooks are passed to --require', async () => {
    const recipe = mochaRecipe('globals.test.js', '--require', './mocha.hooks.js');
    await expectUndoneAfterEachTest(recipe);
  });
});
