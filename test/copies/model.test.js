const { inChild } = require('../support/remote');

test.each([
  ['has not registered', false],
  ['has registered', true],
])('random workers agree with the model when the main thread %s', (_, data) => {
  const check = (_, registers) => {
    if (registers) require('libc-env/register');
    return require('../copies/model').checkRegistering(40);
  };
  expect(inChild(check, { data })).toBe(40);
});
