// Answers of the addon that no test can bring about on demand, so a stand-in gives them.
const { inChild } = require('../support/remote');

test('an errno that libuv or Node has no name for still gives a system error', () => {
  const errors = inChild(({ ENV }) =>
    [require('node:os').constants.errno.EDOM, 9999].map((errno) => {
      require('./addon').addon.snapshot = () => -errno;
      try {
        return ENV.toObject();
      } catch (error) {
        return [error.code, error.errno, error.message];
      }
    }),
  );
  expect(errors).toEqual([
    ['EDOM', -1, 'EDOM: unknown error, getenv for all variables'],
    ['UNKNOWN', -4094, 'UNKNOWN: unknown error, getenv for all variables'],
  ]);
});

test('shift takes the next variable if another thread removes the first one meanwhile', () => {
  const seen = inChild(({ ENV }) => {
    ENV.replace({ A: '1', B: '2', C: '3' });
    const { addon } = require('./addon');
    const { snapshot } = addon;
    addon.snapshot = (...args) => {
      const listed = snapshot(...args);
      ENV.delete('A');
      return listed;
    };
    return [ENV.shift(), ENV.keys()];
  });
  expect(seen).toEqual([['B', '2'], ['C']]);
});

test('a scope that could not end says so, and can be ended later', () => {
  const seen = inChild(({ ENV, probe }) => {
    const { addon } = require('./addon');
    const { endScope } = addon;
    const { restore } = ENV.update({ V: 'original' }).override({ V: 'scoped' });
    addon.endScope = () => -require('node:os').constants.errno.ENOMEM;
    require('node:assert').throws(restore, { code: 'ENOMEM', message: /setenv "V"$/ });
    addon.endScope = endScope;
    restore();
    return probe.getenv('V');
  });
  expect(seen).toBe('original');
});
