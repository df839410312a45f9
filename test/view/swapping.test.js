// `process.env = object` in a test file that runs in a thread, beside a file that writes.
const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { root, run } = require('../support/child');
const { withProject } = require('../support/folders');
const { linkJest } = require('../support/jest');

// The longer it takes to list the variables, the likelier a write falls into that time.
const MANY_VARIABLES = Object.fromEntries(
  Array.from({ length: 300 }, (_, index) => [`SETTING_${index}`, 'value']),
);

test.each(['node', 'libc-env/jest'])(
  "in Jest's environment %s, a neighbour's writes never keep a name alive through a swap of process.env",
  (testEnvironment) => {
    const config = { testEnvironment, workerThreads: true, maxWorkers: 2, transform: {} };
    return withProject({ 'jest.config.json': JSON.stringify(config) }, (cwd) => {
      cpSync(join(__dirname, 'fixtures/swapping'), cwd, { recursive: true });
      linkJest(cwd, join(root, 'node_modules'));
      const jest = join(root, 'node_modules/jest/bin/jest.js');
      const { stderr } = run(process.execPath, [jest, '--no-colors'], { cwd, env: MANY_VARIABLES });
      expect(stderr).toMatch(/Tests: +2 passed/);
    });
  },
);
