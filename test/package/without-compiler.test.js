const { shellEnv } = require('../platforms/shell-env');
const { declareInstallationTests, PREBUILD } = require('./installation');
const { install, tarball } = require('./tarball');

describe.each([
  ['on', []],
  ['off', ['--ignore-scripts']],
])('installed from the tarball with no compiler and with scripts %s,', (_state, flags) => {
  declareInstallationTests(PREBUILD, (project) => {
    install(project, tarball(), flags, shellEnv({ CC: 'false', CXX: 'false' }));
  });
});
