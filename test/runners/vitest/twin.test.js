// Plays test/view/twin.js inside Vitest, with libc-env and without, and compares the two logs.
const { compare } = require('../../view/twin');
const { CONTROL, expectVitestToPass, OURS, RUNNERS } = require('./run-vitest');

describe.each(RUNNERS)('in Vitest $version with $pool,', (runner) => {
  test('random operations on process.env give the same results as in plain Vitest', async () => {
    const project = { testFiles: ['universal/twin.test.js'] };
    const withSetup = await expectVitestToPass(runner, OURS, project);
    const control = await expectVitestToPass(runner, CONTROL, project);
    compare(withSetup.log, control.log);
  });
});
