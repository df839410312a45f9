// More of cut-strings.scenarios.js: escaped bytes, ENV, and Jest's copy of the environment.
const { join } = require('node:path');
const { root } = require('../support/child');
const { testNeeding } = require('../support/conditions');
const { runJest } = require('../support/jest');
const { inChild } = require('../support/remote');
const { readFileSync } = require('node:fs');

const testWithRawBytes = testNeeding('environ');

testWithRawBytes('the view keeps an escaped byte, also beside half of a surrogate pair', () => {
  const seen = inChild(({ probe, register }) => {
    register();
    process.env.MIXED = '\udcff \ud83d';
    return probe.getenv('MIXED');
  });
  expect(seen).toBe('\xff \xef\xbf\xbd');
});

testWithRawBytes(
  'native code finds a cut name under the bytes of U+FFFD, as without the view',
  () => {
    function entriesAfterWriting({ probe, register }, registers) {
      if (registers) register();
      process.env['NAME_\ud83d'] = 'value';
      return probe.entries().filter((entry) => entry.startsWith('NAME_'));
    }
    const control = inChild(entriesAfterWriting, { data: false });
    expect(control).toEqual(['NAME_\xef\xbf\xbd=value']);
    expect(inChild(entriesAfterWriting, { data: true })).toEqual(control);
  },
);

test('ENV refuses half of a surrogate pair also after registering', () => {
  const codes = inChild(({ ENV, register }) => {
    register();
    return [
      ['NAME', '\ud83d'],
      ['\ud83d', 'value'],
    ].map(([name, value]) => {
      try {
        return ENV.set(name, value);
      } catch (error) {
        return error.code;
      }
    });
  });
  expect(codes).toEqual(['ERR_INVALID_ARG_VALUE', 'ERR_INVALID_ARG_VALUE']);
});

test.each(['node', 'libc-env/jest'])(
  "in Jest's environment %s, process.env gives back cut text as it was assigned",
  async (testEnvironment) => {
    const source = readFileSync(join(__dirname, 'fixtures/cut-strings.test.js'), 'utf8');
    const globals = {
      PROBE: testEnvironment === 'node' ? '' : join(root, 'test/fixtures/probe.js'),
    };
    const report = await runJest({ 'cut.test.js': source }, { testEnvironment, globals });
    expect(report).toContain('3 passed');
  },
);
