// Entries of the environment that native code has changed in place.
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
