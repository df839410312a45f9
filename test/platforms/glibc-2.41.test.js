const { restartCases } = require('../restart/cases');
const { expectSuiteToPass } = require('./conformance');
const { onGlibc241 } = require('./libcs');

describe('on glibc 2.41,', () => {
  test('the prebuild passes the conformance suite', () =>
    onGlibc241(({ command, cwd, env }) => expectSuiteToPass([command], { cwd, env })));

  test('a restart keeps every tunable in GLIBC_TUNABLES', () =>
    onGlibc241(async ({ command }) => {
      const cases = restartCases([command]).filter(([name]) => name.includes('TUNABLES'));
      expect(cases).not.toHaveLength(0);
      for (const [, check] of cases) await check();
    }));
});
