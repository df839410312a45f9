// npm run test:runners [-- STEP...]: users' projects in the real test runners.
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { root } = require('../support/child');
const { runSteps } = require('../support/steps');
const { checkJest } = require('./jest');
const { checkVitest } = require('./vitest');

runSteps({
  jest30: () => checkJest(join(root, 'node_modules')),
  jest29: () => checkJest(fromNpm('.', 'jest-29')),
  'vitest-threads': () => checkVitest('threads'),
  'vitest-forks': () => checkVitest('forks'),
  'vitest-vm-threads': () => checkVitest('vmThreads'),
  'vitest-vm-forks': () => checkVitest('vmForks'),
});
