const { run } = require('../support/child');
const { CHECKS } = require('./fixtures/bun-main-thread');
const { declareCommonTests, declareTwinTests, runtimeForTests } = require('./runtimes');
const { NO_TELEMETRY } = require('./shell-env');

describe('on Bun,', () => {
  const bun = runtimeForTests('@oven/bun-linux-x64/bin/bun');
  declareCommonTests([bun]);
  declareTwinTests(bun);

  describe('without registering, as with process.env,', () => {
    const program = require.resolve('./fixtures/bun-main-thread');
    const env = { PATH: process.env.PATH, TOKEN: 't', ...NO_TELEMETRY };

    test.each(Object.keys(CHECKS))('%s', (sentence) => {
      for (const writer of ['control', 'ENV']) {
        expect(run(bun, [program, sentence, writer], { env }).stdout).toBe('passed\n');
      }
    });
  });
});
