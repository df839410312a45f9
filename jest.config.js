module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['<rootDir>/test/**/*.test.js'],
  modulePathIgnorePatterns: ['<rootDir>/test/platforms'],
  transform: {},
  // The tests mostly wait for a child, so Jest need not keep a core for itself.
  maxWorkers: '100%',
  testTimeout: 120_000,
};
