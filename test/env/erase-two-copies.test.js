// Each installed copy of the package has its own binary, and so its own record of erasures.
const { addonPath } = require('../support/addon');
const { testNeeding } = require('../support/conditions');
const { copyPackage, withFolder } = require('../support/folders');
const { inChild } = require('../support/remote');

async function removeAndGiveToWorker({ inWorker, probe }, otherCopy) {
  const { ENV } = require(otherCopy);
  const env = { ...process.env, ERASED: 'given', DELETED: 'given' };
  ENV.erase('ERASED');
  ENV.delete('DELETED');
  await inWorker(({ register }) => register(), undefined, { env });
  return ['ERASED', 'DELETED'].map(probe.getenv);
}

testNeeding('startingEnvironment', 'proc')(
  "a worker's own value does not bring back a name that another copy of the package has erased",
  () =>
    withFolder((folder) => {
      const data = copyPackage(folder, addonPath);
      const env = { ...process.env, ERASED: 's3cret', DELETED: 'plain' };
      expect(inChild(removeAndGiveToWorker, { data, env })).toEqual([null, 'given']);
    }),
);
