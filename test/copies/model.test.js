const { inChild } = require('../support/remote');

test.each([false, true])('random threads follow the rules (the main one registers: %s)', (data) => {
  const check = (_, registers) => {
    if (registers) require('libc-env/register');
    return require('../copies/model').checkRegistering(40);
  };
  expect(inChild(check, { data })).toBe(40);
});
