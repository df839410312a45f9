const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { asDocumented } = require('../support/docs');
const { declareManagerTests, PAGE, project, withTarball } = require('./managers');
const { gitUrl } = require('./tarball');

function declareNpmTests(installLine) {
  declareManagerTests({
    install(folder) {
      const shell = project(folder, { npm: fromNpm('npm/bin/npm-cli.js', 'users') });
      shell(installLine(folder));
      return shell;
    },
    start: 'node',
    exec: 'npm exec --no --',
  });
}

describe('installed from the tarball by npm 12,', () => {
  declareNpmTests(() => withTarball('npm install ./libc-env-0.1.0.tgz'));
});

describe('installed from a git URL by npm 12,', () => {
  declareNpmTests((folder) => {
    const line = asDocumented(PAGE, 'npm install --allow-git=root git+URL');
    return line.replace('git+URL', gitUrl(join(folder, 'repository')));
  });
});
