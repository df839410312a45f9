// Entries of the environment that libc or other native code has changed in place.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

testNeeding('environ')('a variable that its owner has renamed in place can be written', () => {
  const entries = inChild(
    ({ ENV, probe }) => {
      probe.putenv(0, 'OLD=1');
      ENV.set('OTHER', 'o');
      probe.edit(0, 'NEW=1');
      ENV.set('NEW', '2');
      ENV.update({ NEW: '3', OLD: '4' });
      return probe.entries();
    },
    { env: {} },
  );
  expect(entries).toEqual(['NEW=3', 'OTHER=o', 'OLD=4']);
});

// glibc before 2.39 splits this variable's entry on the stack, at the colon after each tunable.
testNeeding('startingEnvironment', 'proc')(
  'erase wipes all of GLIBC_TUNABLES, also if that was deleted before the package loaded',
  () => {
    const tunables = 'glibc.malloc.check=0:glibc.malloc.perturb=0';
    const deleteFirst = 'data:text/javascript,delete process.env.GLIBC_TUNABLES';
    const block = inChild(
      ({ ENV }) => {
        ENV.erase('GLIBC_TUNABLES');
        return require('node:fs').readFileSync('/proc/self/environ', 'latin1');
      },
      { entries: [`GLIBC_TUNABLES=${tunables}`, 'NEXT=kept'], flags: ['--import', deleteFirst] },
    );
    expect(block).toBe(`GLIBC_TUNABLES=${'\0'.repeat(tunables.length)}\0NEXT=kept\0`);
  },
);
