const { join } = require('node:path');
const { declareInstallationTests, PREBUILD } = require('./installation');
const { gitUrl, install } = require('./tarball');

describe('installed from a git URL,', () => {
  declareInstallationTests(PREBUILD, (project, scratch) => {
    install(project, gitUrl(join(scratch, 'repository')), []);
  });
});
