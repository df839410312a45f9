// Older glibcs split the inherited GLIBC_TUNABLES into pieces, which look like entries of their own.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

const test = testNeeding('startingEnvironment', 'proc');

const TUNABLES = 'glibc.malloc.check=0:glibc.malloc.perturb=0';
const zeroed = (value) => '\0'.repeat(value.length);

/** What /proc shows after `name` is erased. The statement `first` runs before the package loads. */
function blockAfterErasing(name, entries, first = '') {
  function erase({ ENV }, name) {
    ENV.erase(name);
    return require('node:fs').readFileSync('/proc/self/environ', 'latin1');
  }
  const flags = ['--import', `data:text/javascript,${first}`];
  return inChild(erase, { data: name, entries, flags });
}

test.each([
  'delete process.env.GLIBC_TUNABLES',
  `process.env.GLIBC_TUNABLES = 'x'.repeat(${TUNABLES.length + 3})`,
])('erase wipes all of GLIBC_TUNABLES and no neighbour, after an early %s', (first) => {
  const entries = [`GLIBC_TUNABLES=${TUNABLES}`, 'NEXT=kept'];
  expect(blockAfterErasing('GLIBC_TUNABLES', entries, first)).toBe(
    `GLIBC_TUNABLES=${zeroed(TUNABLES)}\0NEXT=kept\0`,
  );
});

test('erase does not take the neighbour of another variable for a tunable', () => {
  expect(blockAfterErasing('TOKEN', ['TOKEN=secret', 'glibc.like=kept'])).toBe(
    `TOKEN=${zeroed('secret')}\0glibc.like=kept\0`,
  );
});
