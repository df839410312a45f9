// npm run test:runners [-- STEP...]: users' projects in the real test runners.
const { join } = require('node:path');
const { fromNpm } = require('../../scripts/tools');
const { root } = require('../support/child');
const { defineSteps } = require('../support/steps');
const { checkJest } = require('./jest');
const { LAUNCHERS } = require('./launchers');
const { checkLifetimes } = require('./lifetimes');
const { RECIPES } = require('./recipes');
const { checkVitest } = require('./vitest');

const POOLS = ['threads', 'forks', 'vmThreads', 'vmForks'];
const inEachPool = (name, folder, node = () => process.execPath) =>
  Object.fromEntries(
    POOLS.map((pool) => [`${name}-${pool}`, () => checkVitest(fromNpm('.', folder), pool, node())]),
  );
// Vitest 5 needs Node 22.
const newerNode = () => fromNpm('node-24/bin/node');

defineSteps(module, {
  jest30: () => checkJest(join(root, 'node_modules')),
  jest29: () => checkJest(fromNpm('.', 'jest-29')),
  ...inEachPool('vitest5', 'vitest-5', newerNode),
  ...inEachPool('vitest4', ''),
  ...inEachPool('vitest3', 'vitest-3'),
  'vitest4-lifetimes': () => checkLifetimes(fromNpm('.')),
  'vitest5-lifetimes': () => checkLifetimes(fromNpm('.', 'vitest-5'), newerNode()),
  ...RECIPES,
  ...LAUNCHERS,
});
