const { inChild } = require('../support/remote');

function cloneError(_, registers) {
  if (registers) require('libc-env/register');
  const error = new RangeError('bad setting', { cause: { env: process.env } });
  const clone = structuredClone(error);
  return [
    clone instanceof RangeError,
    clone.message,
    clone.stack === error.stack,
    clone.cause.env.V,
  ];
}

test.each([
  ['plain process.env (control)', false],
  ['the view', true],
])('an error whose cause holds %s can be cloned', (_, data) => {
  const seen = inChild(cloneError, { data, env: { V: 'v' } });
  expect(seen).toEqual([true, 'bad setting', true, 'v']);
});
