const { symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { root, run, SLOW } = require('../support/child');
const { copyPackage } = require('../support/folders');
const { withPrebuilt } = require('./prebuilt');
const { shellEnv } = require('./shell-env');

const node = (cwd, args) =>
  run(process.execPath, args, { cwd, env: shellEnv({ NO_COLOR: '1' }), ...SLOW });

// A prebuild has a C++ library of its own, beside Node's. Only a failed allocation shows that its
// exceptions still find their handlers.
test("the prebuild passes Jest's test that a failed allocation gives ENOMEM", () =>
  withPrebuilt('linux-x64-glibc', (cwd) => {
    copyPackage(cwd, 'test', 'jest.config.js');
    symlinkSync(join(root, 'node_modules'), join(cwd, 'node_modules'));
    const { stderr } = node(cwd, ['node_modules/jest/bin/jest.js', 'core/safety', '-t', 'ENOMEM']);
    expect(stderr).toMatch(/Tests:.* 1 passed/);
  }));

test('the prebuild passes the conformance suite in a worker thread of Vitest', () =>
  withPrebuilt('linux-x64-glibc', (cwd) => {
    const file = 'test/platforms/fixtures/vitest/conformance.test.mjs';
    copyPackage(cwd, file);
    const flags = ['--globals', '--pool=threads', '--testTimeout=60000'];
    const { stdout } = node(cwd, [fromNpm('vitest/vitest.mjs'), 'run', file, ...flags]);
    expect(stdout).toMatch(/Tests +\d+ passed/);
  }));
