// Suites that were written for Vitest's plain process.env keep working.
const { CONTROL, expectVitestToPass, OURS, REGISTER, RUNNERS } = require('./run-vitest');

const ASSIGNING = 'universal/assigning.test.js';

// This file runs twice in each project, as a worker's later files are set up differently.
const IDIOMS = 'vitest/idioms.test.mjs';

describe.each(RUNNERS)('in Vitest $version with $pool,', (runner) => {
  test.each([
    { isolate: true, environment: 'node' },
    { isolate: true, environment: 'jsdom' },
    { isolate: false, environment: 'node' },
    { isolate: false, environment: 'jsdom' },
  ])(
    'the usual ways to replace and to stub process.env work, in the $environment environment with isolate: $isolate',
    async (config) => {
      await expectVitestToPass(runner, OURS, { testFiles: [IDIOMS, ASSIGNING, IDIOMS], config });
    },
  );

  test(`the usual ways to replace process.env work, ${CONTROL.name}`, async () => {
    await expectVitestToPass(runner, CONTROL, { testFiles: [ASSIGNING] });
  });

  test.each([CONTROL, REGISTER])(
    'the usual ways to stub process.env work, $name',
    async (setup) => {
      await expectVitestToPass(runner, setup, { testFiles: [IDIOMS, IDIOMS] });
    },
  );
});
