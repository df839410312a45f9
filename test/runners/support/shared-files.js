// The groups of test files that both Jest and Vitest run.

/** Two files that run at the same time, and write the same variable. */
const OVERLAPPING = ['shared/overlapping/first.test.js', 'shared/overlapping/second.test.js'];

/** Three files for two workers, so that the last starts while the first has unfinished writes. */
const STARTING_LATER = [
  'shared/overlapping/writes-and-waits.test.js',
  'shared/overlapping/makes-way.test.js',
  'shared/overlapping/starts-later.test.js',
];

module.exports = { OVERLAPPING, STARTING_LATER };
