// Declares the tests of test/threads/guard-cases.js for another runtime than the one that runs Jest.
const { join } = require('node:path');
const { run } = require('../support/child');

/** `runtime` returns a command line. It is called in each test, as it may have to install something. */
function declareGuardCases(cases, runtime, packageFolder) {
  test.each(Object.entries(cases))('%s', (_, check) => check(runtime(), packageFolder));
}

/** Whether the prebuild in this folder installs the guard when that runtime loads it. */
function installsGuard([command, ...flags], packageFolder, platform = 'linux-x64') {
  const addon = join(packageFolder, 'prebuilds', platform, 'libc-env.glibc.node');
  const script = join(__dirname, 'fixtures/print-guard.js');
  return JSON.parse(run(command, [...flags, script, addon]).stdout);
}

module.exports = { declareGuardCases, installsGuard };
