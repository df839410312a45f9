// Vitest's threads over more than one run: a rerun in watch mode, and a file that has to be killed.
const { run } = require('../../support/child');
const { linkPackage } = require('../../support/folders');
const { readLog, withFixtures } = require('../support/project');
const { RUNNERS } = require('./run-vitest');

const RUNNERS_IN_THREADS = RUNNERS.filter(({ version, isInThreads }) => isInThreads && version > 3);

const PROJECT = {
  folders: ['universal', 'vitest'],
  testFiles: ['vitest/lifetimes/writes.test.mjs'],
};

// Each line of the log has the values of LEAK, OVER and GONE.
const CLEAN_START = ['process.env in the test: - config shell', 'libc in the test: - config shell'];

describe.each(RUNNERS_IN_THREADS)('in Vitest $version with $pool,', (runner) => {
  test("watch mode undoes a file's writes after each run, even if the file is killed", async () => {
    const log = await withFixtures(PROJECT, (cwd) => {
      linkPackage(cwd, 'vitest', runner.findModules());
      const env = { PATH: process.env.PATH, OVER: 'shell', GONE: 'shell' };
      run(runner.findNode(), ['vitest/lifetimes/watch.mjs', runner.pool], { cwd, env });
      return readLog(cwd);
    });
    expect(log).toEqual([
      ...CLEAN_START,
      'libc after the first run: - shell shell',
      ...CLEAN_START,
      'libc after the rerun: - shell shell',
      ...CLEAN_START,
      'libc while the test hangs: x x -',
      'libc after the kill: - shell shell',
      ...CLEAN_START,
    ]);
  });
});
