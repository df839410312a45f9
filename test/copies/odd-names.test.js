// Names that a copy spells differently from the real environment.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

const testWithRawBytes = testNeeding('environ');

testWithRawBytes('erasing a name that is not UTF-8 spares the name with U+FFFD in a worker', () => {
  const seen = inChild(({ inWorker }) =>
    inWorker(({ ENV }) => {
      process.env['RAW\ufffd'] = 'other';
      ENV.set('RAW\udcff', 'secret');
      ENV.erase('RAW\udcff');
      return process.env['RAW\ufffd'];
    }),
  );
  expect(seen).toBe('other');
});

testWithRawBytes('a worker starts from a plain object beside a name that is not UTF-8', () => {
  const seen = inChild(({ ENV, inWorker, register }) => {
    process.env = { ...process.env, ROLE: 'main' };
    register();
    ENV.set('RAW\udcff', 'value');
    return inWorker(() => process.env.ROLE);
  });
  expect(seen).toBe('main');
});

testNeeding('windowsRuntimes')("a write in another case ends a worker's own value", () => {
  const seen = inChild(({ inWorker }) => {
    function write({ ENV, register }) {
      register();
      ENV.set('ROLE', 'written');
      return process.env.Role;
    }
    return inWorker(write, undefined, { env: { Role: 'own' } });
  });
  expect(seen).toBe('written');
});
