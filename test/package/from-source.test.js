const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { declareInstallationTests } = require('./installation');
const { install, npm, tarball } = require('./tarball');

describe('built from the sources in the tarball,', () => {
  declareInstallationTests('build/Release/addon.node', (project) => {
    install(project, tarball(), ['--ignore-scripts']);
    rmSync(join(project, 'node_modules/libc-env/prebuilds'), { recursive: true });
    npm(['rebuild', 'libc-env'], { cwd: project });
  });
});
