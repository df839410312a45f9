// A write to the sandbox's process.env before the view is attached can look stale, and must stand.
const { CONTROL, expectJestToPass, JESTS, NODE, REGISTER } = require('./run-jest');

const [LATEST_JEST] = JESTS;
const SET_BACK = 'jest/starting-values/set-back.test.js';

/** A config that runs the folder's global-setup.js, and its setup.js before the set-up's own. */
function withSetupFilesOf(folder, setup) {
  return {
    globalSetup: `./jest/${folder}/global-setup.js`,
    setupFiles: [`./jest/${folder}/setup.js`, ...(setup.config.setupFiles ?? [])],
  };
}

test.each([CONTROL, REGISTER])(
  'a setup file can set a name that was erased earlier, $name',
  async (setup) => {
    await expectJestToPass(LATEST_JEST, setup, {
      testFiles: ['jest/erased-earlier/set-again.test.js'],
      config: withSetupFilesOf('erased-earlier', setup),
    });
  },
);

test.each([CONTROL, REGISTER])(
  'in a thread, a setup file can set a variable back to its starting value, $name',
  async (setup) => {
    await expectJestToPass(LATEST_JEST, setup, {
      // Jest starts no thread for a single file.
      testFiles: [SET_BACK, SET_BACK],
      config: { ...withSetupFilesOf('starting-values', setup), workerThreads: true },
      args: ['--maxWorkers=2'],
    });
  },
);

test.each([CONTROL, NODE])(
  "an environment's constructor can set a variable back to its starting value, $name",
  async (setup) => {
    await expectJestToPass(LATEST_JEST, setup, {
      testFiles: [SET_BACK],
      config: {
        globalSetup: './jest/starting-values/global-setup.js',
        testEnvironment: './jest/starting-values/environment.js',
      },
    });
  },
);
