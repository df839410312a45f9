// Suites that were written for Jest's plain process.env keep working.
const { compare } = require('../../view/twin');
const { CONTROL, expectJestToPass, JESTS, JSDOM, NODE, REGISTER } = require('./run-jest');

const EXTENDED = {
  name: 'with a subclass of libc-env/jest',
  config: { testEnvironment: './jest/extended-environment.js' },
};

const NODE_AND_REGISTER = {
  name: 'with both libc-env/jest and libc-env/register',
  config: { ...NODE.config, ...REGISTER.config },
};

describe.each(JESTS)('in Jest $version,', (runner) => {
  test.each([CONTROL, NODE, JSDOM, EXTENDED, NODE_AND_REGISTER])(
    'the usual ways to replace and to mock process.env work, $name',
    async (setup) => {
      await expectJestToPass(runner, setup, {
        testFiles: ['universal/assigning.test.js', 'jest/idioms.test.js', 'jest/spies.test.js'],
      });
    },
  );

  test.each([NODE, JSDOM, REGISTER])(
    'random operations on process.env give the same results as in plain Jest, $name',
    async (setup) => {
      const project = { testFiles: ['universal/twin.test.js'] };
      const withSetup = await expectJestToPass(runner, setup, project);
      const control = await expectJestToPass(runner, CONTROL, project);
      compare(withSetup.log, control.log);
    },
  );

  test.each([CONTROL, REGISTER, NODE, JSDOM])(
    "the writes of the user's own setup file reach the tests, $name",
    async (setup) => {
      const ourSetupFiles = setup.config.setupFiles ?? [];
      const setupFiles = ['./jest/earlier-setup/setup.js', ...ourSetupFiles];
      await expectJestToPass(runner, setup, {
        testFiles: ['jest/earlier-setup/writes-stand.test.js'],
        config: { ...setup.config, setupFiles },
      });
    },
  );
});
