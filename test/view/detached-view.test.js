// The view that `process.env = object` has put aside in a test file.
const { testNeeding } = require('../support/conditions');
const { inWorkerWithOwnValues, withPlainCopy } = require('./wrapping-places');

test('a saved process.env loses an erased secret, however it is first looked at', () => {
  const seen = withPlainCopy(({ ENV }) => {
    const file = require('../view/fixtures/test-file').beginTestFile();
    const saved = Object.assign(file.env, { READ: 's', ASKED: 's', LISTED: 's' });
    file.env = { ...saved };
    const looks = {
      LISTED: () => Reflect.ownKeys(saved).includes('LISTED'),
      READ: () => saved.READ !== undefined,
      ASKED: () => 'ASKED' in saved,
    };
    return Object.entries(looks).map(([name, isVisible]) => {
      const before = isVisible();
      ENV.erase(name);
      // The real environment has the name again, so its list cannot tell of the erasure.
      ENV.set(name, 'new');
      return [name, before, isVisible()];
    });
  });
  expect(seen).toEqual([
    ['LISTED', true, false],
    ['READ', true, false],
    ['ASKED', true, false],
  ]);
});

test("an erased secret leaves a worker's original process.env at once, while that is put aside", () => {
  const seen = inWorkerWithOwnValues(({ ENV }) => {
    const original = process.env;
    const file = require('../view/fixtures/test-file').beginTestFile(original);
    file.env = { ...file.env };
    const before = original.V;
    ENV.erase('V');
    return [before, original.V];
  });
  expect(seen).toEqual(['first', null]);
});

test('a saved process.env keeps its values even if code outside the sandbox still uses it', () => {
  const seen = withPlainCopy(({ ENV }) => {
    const file = require('../view/fixtures/test-file').beginTestFile();
    const saved = file.env;
    process.env = saved;
    file.env = { ...saved };
    ENV.V = 'second';
    return [saved.V, file.env.V];
  });
  expect(seen).toEqual(['first', 'second']);
});

test('replacing process.env in a thread neither deletes nor reveals a withheld variable', () => {
  const seen = inWorkerWithOwnValues(({ probe }) => {
    const file = require('../view/fixtures/test-file').beginTestFile();
    file.env = { ...file.env };
    return [file.env.WITHHELD, probe.getenv('WITHHELD')];
  });
  expect(seen).toEqual([null, 'secret']);
});

test('assigning process.env back restores a variable that the object cannot hold', () => {
  const seen = withPlainCopy(({ probe }) => {
    const file = require('../view/fixtures/test-file').beginTestFile();
    const saved = file.env;
    probe.setenv('__proto__', 'native');
    file.env = {};
    const meanwhile = probe.getenv('__proto__');
    file.env = saved;
    return [meanwhile, probe.getenv('__proto__')];
  });
  expect(seen).toEqual([null, 'native']);
});

testNeeding('environ')(
  "assigning a worker's process.env back keeps bytes that are not UTF-8",
  () => {
    const seen = inWorkerWithOwnValues(({ ENV, probe }) => {
      const file = require('../view/fixtures/test-file').beginTestFile(process.env);
      const saved = file.env;
      ENV.update({ V: 'caf\udce9', 'N\udce9': 'kept' });
      file.env = { ...saved, V: 'second', 'N\udce9': 'kept' };
      file.env = saved;
      return [probe.getenv('V'), probe.getenv('N\xe9')];
    });
    expect(seen).toEqual(['caf\xe9', 'kept']);
  },
);
