// Each slow project is a folder of test/. The quick project, which `npm test` runs, is all the rest.
const SLOW_PROJECTS = ['native', 'package', 'platforms', 'runners', 'stress'];

// The tests' own projects are in folders named `fixtures`, and must not be taken for our tests.
const FIXTURES = '/fixtures/';

const common = {
  roots: ['<rootDir>/test'],
  modulePathIgnorePatterns: ['<rootDir>/test/.*/fixtures/.*package\\.json'],
  transform: {},
};

const quick = {
  ...common,
  displayName: 'quick',
  testMatch: ['<rootDir>/test/**/*.test.js'],
  testPathIgnorePatterns: [FIXTURES, ...SLOW_PROJECTS.map((name) => `<rootDir>/test/${name}/`)],
};

const slow = SLOW_PROJECTS.map((name) => ({
  ...common,
  displayName: name,
  testMatch: [`<rootDir>/test/${name}/**/*.test.js`],
  testPathIgnorePatterns: [FIXTURES],
  setupFilesAfterEnv: ['<rootDir>/test/support/slow-timeout.js'],
  globalSetup: '<rootDir>/test/package/global-setup.js',
  globalTeardown: '<rootDir>/test/package/global-teardown.js',
}));

module.exports = {
  projects: [quick, ...slow],
  // The tests mostly wait for a child, so Jest need not keep a core for itself.
  maxWorkers: '100%',
  testSequencer: '<rootDir>/test/platforms/sequencer.js',
  testTimeout: 120_000,
};
