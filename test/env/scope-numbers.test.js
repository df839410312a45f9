// Another installed version of the package may end its scopes through this version's addon.
const { inChild } = require('../support/remote');

test("a number that is no scope's ends nothing, and not the plain writes under a checkpoint", () => {
  function inThread({ checkpoint, ENV, probe }) {
    const { addon } = require('./addon');
    checkpoint();
    ENV.set('PLAIN', 'stays');
    return [addon.endScope(0), addon.endScope('1'), probe.getenv('PLAIN')];
  }
  const seen = inChild(({ inWorker }, source) => inWorker(source), { data: String(inThread) });
  expect(seen).toEqual([null, null, 'stays']);
});
