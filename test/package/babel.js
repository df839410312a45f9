// libc-env/jest has to find Jest's transformer, and each package manager keeps that in another place.
const { join } = require('node:path');
const { version: JEST_VERSION } = require('jest/package.json');
const { babelProject } = require('../runners/transformer/babel-project');
const { writeFile } = require('../support/folders');

/**
 * Declares the tests in the project that `declareManagerTests` returned. `add` is the command that
 * adds development dependencies, and `exec` runs a command of a dependency.
 */
function declareBabelTests({ cwd, shell }, { add, exec }) {
  describe('with Jest added,', () => {
    beforeAll(() => {
      shell(`${add} jest@${JEST_VERSION} jest-environment-node@${JEST_VERSION}`);
    });

    test.each([
      { testEnvironment: 'node', folder: 'control', isReal: 'no' },
      { testEnvironment: 'libc-env/jest', folder: 'ours', isReal: 'yes' },
    ])(
      "Babel ignores a test's NODE_ENV in the environment $testEnvironment",
      ({ testEnvironment, folder, isReal }) => {
        const files = babelProject('commonjs', { testEnvironment });
        for (const [name, text] of Object.entries(files)) writeFile(join(cwd, folder, name), text);

        const jest = `${exec} jest --runInBand --no-colors --cacheDirectory=cache`;
        const report = shell(`cd ${folder} && IS_REAL=${isReal} ${jest}`);
        expect(report).toMatch(/Tests: +4 passed, 4 total/);
      },
    );
  });
}

module.exports = { declareBabelTests };
