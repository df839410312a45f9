const { version: JEST_VERSION } = require('jest/package.json');
const { fromNpm } = require('../../scripts/tools');
const { asDocumented, read } = require('../support/docs');
const { withFolder } = require('../support/folders');
const { declareBabelTests } = require('./babel');
const { declareManagerTests, PAGE, project, withTarball } = require('./managers');
const { npm } = require('./tarball');

function install(folder) {
  const tools = { yarn: fromNpm('@yarnpkg/cli-dist/bin/yarn.js', 'users') };
  const files = {
    'yarn.lock': '',
    'environment.test.js': read('test/package/fixtures/managed/environment.test.js'),
  };
  const shell = project(folder, tools, files);
  shell(`yarn config set npmRegistryServer ${npm(['config', 'get', 'registry']).trim()}`);
  shell(withTarball('yarn add libc-env@./libc-env-0.1.0.tgz'));
  return shell;
}

describe("installed by Yarn with Plug'n'Play,", () => {
  const installation = declareManagerTests({ install, start: 'yarn node', exec: 'yarn' });

  declareBabelTests(installation, { add: 'yarn add --dev', exec: 'yarn' });

  test('libc-env/jest asks for jest-environment-node, and works once that is added', () =>
    withFolder((folder) => {
      const shell = install(folder);
      const runJest = () => shell('yarn jest --env=libc-env/jest');
      shell(`yarn add --dev jest@${JEST_VERSION}`);
      expect(runJest).toThrow("Add it to your project's own devDependencies");
      shell(`${asDocumented(PAGE, 'yarn add --dev jest-environment-node')}@${JEST_VERSION}`);
      expect(runJest()).toContain('1 passed');
    }));
});
