const { join } = require('node:path');
const { run, SLOW } = require('../support/child');
const { shellEnv } = require('./shell-env');

/** Runs the copy of the conformance suite that is in `cwd`, with the runtime of this command line. */
function expectSuiteToPass([command, ...args], { cwd, env = shellEnv() }) {
  const suite = join(cwd, 'test/conformance/run.js');
  const { stdout } = run(command, [...args, suite], { cwd, env, ...SLOW });
  expect(stdout).toMatch(/^[1-9]\d* passed, 0 failed/m);
}

module.exports = { expectSuiteToPass };
