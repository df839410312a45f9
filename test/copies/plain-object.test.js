// After `process.env = object`, process.env can hold what no environment can.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

test('native code gets inherited values and numbers, even under the name of a built-in', () => {
  const seen = inChild(({ probe, register }) => {
    const defaults = {};
    process.env = Object.assign(Object.create(defaults), process.env);
    register();
    Object.assign(defaults, { PORT: 80, valueOf: 'inherited' });
    process.env.isPrototypeOf = 1;
    const names = ['PORT', 'valueOf', 'isPrototypeOf'];
    return names.map((name) => [process.env[name], probe.getenv(name)]);
  });
  expect(seen).toEqual([
    [80, '80'],
    ['inherited', 'inherited'],
    [1, '1'],
  ]);
});

test('registering does not give native code a symbol', () => {
  const seen = inChild(({ probe, register }) => {
    process.env = { ...process.env, TEXT: 'text', SYMBOL: Symbol('symbol') };
    register();
    return { TEXT: probe.getenv('TEXT'), SYMBOL: probe.getenv('SYMBOL') };
  });
  expect(seen).toEqual({ TEXT: 'text' });
});

testNeeding('startingEnvironment')(
  'registering removes a variable that the object has set to undefined',
  () => {
    const withhold = ({ probe, register }) => {
      process.env = { ...process.env, TOKEN: undefined };
      register();
      return { shown: process.env.TOKEN, real: probe.getenv('TOKEN') };
    };
    expect(inChild(withhold, { env: { ...process.env, TOKEN: 't' } })).toEqual({});
  },
);

test("erase reaches the process.env that a worker has replaced, and so the worker's workers", () => {
  const seen = inChild(({ ENV, inWorker }) => {
    ENV.set('TOKEN', 't');
    return inWorker(async ({ ENV, inWorker }) => {
      const isInherited = () => inWorker(() => 'TOKEN' in process.env);
      process.env = { ...process.env };
      const before = await isInherited();
      ENV.erase('TOKEN');
      return { before, after: await isInherited() };
    });
  });
  expect(seen).toEqual({ before: true, after: false });
});

describe('if the object was assigned before libc-env loaded,', () => {
  const flags = ['--require', require.resolve('./fixtures/replace-env')];

  test('a write through ENV does not show in it without registering', () => {
    const write = ({ ENV, probe }) => {
      ENV.set('LATE', 'l');
      return { shown: process.env.LATE, real: probe.getenv('LATE') };
    };
    expect(inChild(write, { flags })).toEqual({ real: 'l' });
  });

  test('a write through the view calls its setter once', () => {
    const write = ({ register }) => {
      const values = [];
      const accessor = { get: () => values.at(-1), set: (value) => values.push(value) };
      Object.defineProperty(process.env, 'ROLE', accessor);
      register();
      process.env.ROLE = 'written';
      return values;
    };
    expect(inChild(write, { flags })).toEqual(['written']);
  });

  test('a number that is written to it stays a number in the view', () => {
    const write = ({ register }) => {
      const old = process.env;
      register();
      process.env.PORT = '80';
      old.PORT = 80;
      return process.env.PORT;
    };
    expect(inChild(write, { flags })).toBe(80);
  });

  test('a write that fails puts back even a value that has no text', () => {
    const write = ({ register }) => {
      register();
      const settings = Object.create(null);
      process.env.SETTINGS = settings;
      require('node:assert').throws(() => (process.env.SETTINGS = ['a\0b']), /NUL/);
      return process.env.SETTINGS === settings;
    };
    expect(inChild(write, { flags })).toBe(true);
  });

  test('starting a worker from the view of another object leaves its values as they are', () => {
    const start = async ({ inWorker, register }) => {
      const first = Object.assign(process.env, { PORT: 80 });
      process.env = { ...first };
      register();
      await inWorker(() => {});
      return first.PORT;
    };
    expect(inChild(start, { flags })).toBe(80);
  });
});
