// With Jest's `workerThreads`, files that run at the same time share one real environment.
const { OVERLAPPING, STARTING_LATER } = require('../support/universal-files');
const { CONTROL, expectJestToPass, JESTS, NODE, REGISTER } = require('./run-jest');

const REGISTERED_MAIN_THREAD = {
  name: 'with libc-env/jest, and libc-env/register in globalSetup',
  config: { ...NODE.config, globalSetup: './jest/global-setup.js' },
};

function inTwoThreads(setup, testFiles, moreConfig) {
  return {
    testFiles,
    config: { ...setup.config, workerThreads: true, ...moreConfig },
    args: ['--maxWorkers=2'],
  };
}

describe.each(JESTS)('in Jest $version with workerThreads,', (runner) => {
  test.each([CONTROL, REGISTER, NODE])(
    'each thread keeps its own JEST_WORKER_ID, $name',
    async (setup) => {
      const testFiles = ['jest/worker-ids/ends-first.test.js', 'jest/worker-ids/ends-last.test.js'];
      await expectJestToPass(runner, setup, inTwoThreads(setup, testFiles));
    },
  );

  test.each([CONTROL, NODE])(
    'files that run at the same time each see only their own writes, $name',
    async (setup) => {
      await expectJestToPass(runner, setup, inTwoThreads(setup, OVERLAPPING));
    },
  );

  test.each([CONTROL, NODE, REGISTERED_MAIN_THREAD])(
    "a file in a new thread does not inherit a running file's writes, $name",
    async (setup) => {
      // With this limit, Jest replaces each worker after its file.
      const project = inTwoThreads(setup, STARTING_LATER, { workerIdleMemoryLimit: '1KB' });
      await expectJestToPass(runner, setup, project);
    },
  );
});
