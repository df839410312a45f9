// Files that run at the same time. In the pools of threads, they share one real environment.
const { OVERLAPPING, STARTING_LATER } = require('../support/universal-files');
const { CONTROL, expectVitestToPass, OURS, RUNNERS, TWO_WORKERS } = require('./run-vitest');

describe.each(RUNNERS)('in Vitest $version with $pool,', (runner) => {
  describe.each([true, false])('with isolate: %s,', (isolate) => {
    const config = { ...TWO_WORKERS, isolate };

    test('files that run at the same time each see only their own writes', async () => {
      await expectVitestToPass(runner, OURS, { testFiles: OVERLAPPING, config });
    });

    test("a file that starts later does not inherit a running file's writes", async () => {
      await expectVitestToPass(runner, OURS, { testFiles: STARTING_LATER, config });
    });
  });

  test(`files that run at the same time each see only their own writes, ${CONTROL.name}`, async () => {
    await expectVitestToPass(runner, CONTROL, { testFiles: OVERLAPPING, config: TWO_WORKERS });
  });
});
