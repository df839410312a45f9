const { root, run, SLOW } = require('../support/child');
const { shellEnv } = require('./shell-env');

// No test has an empty name, so Jest only loads each file, with its conditions for skipping.
test.each(['darwin', 'win32'])('every quick test file loads if the platform is %s', (platform) => {
  const stub = require.resolve(`./fixtures/as-${platform}`);
  const flags = ['--selectProjects', 'quick', '--no-colors', '-t', '^$', '--setupFiles', stub];
  const options = { cwd: root, env: shellEnv(), ...SLOW };
  const { stderr } = run(process.execPath, ['node_modules/jest/bin/jest.js', ...flags], options);
  expect(stderr).toMatch(/Test Suites: \d+ skipped, 0 of \d+ total/);
});
