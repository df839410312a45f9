// The groups of test files that both Jest and Vitest run.

/** Two files that run at the same time, and write the same variable. */
const OVERLAPPING = ['universal/overlapping/first.test.js', 'universal/overlapping/second.test.js'];

/** Three files for two workers, so that the last starts while the first has unfinished writes. */
const STARTING_LATER = [
  'universal/overlapping/writes-and-waits.test.js',
  'universal/overlapping/makes-way.test.js',
  'universal/overlapping/starts-later.test.js',
];

module.exports = { OVERLAPPING, STARTING_LATER };
