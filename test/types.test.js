const { join } = require('node:path');
const ts = require('typescript');
const { inChild, run } = require('./support/child');

test('the types are exact', () => {
  const tsc = require.resolve('typescript/bin/tsc');
  expect(run(process.execPath, [tsc, '--project', join(__dirname, 'types')]).stdout).toBe('');
});

test('an override ends with its `using` block', () => {
  const source = `({ ENV, probe }) => {
    const seen = [];
    {
      using scope = ENV.override({ V: 'inside' });
      seen.push(probe.getenv('V'));
    }
    return [...seen, probe.getenv('V')];
  }`;
  const compiled = ts.transpile(`return (${source})(tools);`, { target: ts.ScriptTarget.ES2022 });
  expect(inChild(`(tools) => { ${compiled} }`)).toEqual(['inside', null]);
});
