// What a view of a copy does for operations other than a plain read or write.
const { inWorkerWithOwnValues, withPlainCopy } = require('./wrapping-places');

test('the operator in, a list of keys and defineProperty each notice a native write', () => {
  const seen = withPlainCopy(({ probe, register }) => {
    register();
    probe.setenv('ASKED', 'native');
    const isFound = 'ASKED' in process.env;

    probe.setenv('DEFINED', 'native');
    Object.defineProperty(process.env, 'DEFINED', { value: 'defined' });
    const { writable } = Object.getOwnPropertyDescriptor(process.env, 'DEFINED');

    probe.setenv('ADDED', 'native');
    probe.unsetenv('V');
    const listed = Reflect.ownKeys(process.env).filter((name) => ['ADDED', 'V'].includes(name));
    return { isFound, writable, listed };
  });
  expect(seen).toEqual({ isFound: true, writable: true, listed: ['ADDED'] });
});

test("native code keeps a getter's value through a listing, and gets a value that replaces it", () => {
  const seen = withPlainCopy(({ probe, register }) => {
    register();
    Object.defineProperty(process.env, 'V', { get: () => 'from getter' });
    Object.keys(process.env);
    const afterListing = probe.getenv('V');
    Object.defineProperty(process.env, 'V', { value: 'plain' });
    return [afterListing, probe.getenv('V')];
  });
  expect(seen).toEqual(['from getter', 'plain']);
});

test('a read calls a getter once, even if that returns nothing', () => {
  const [control, ours] = withPlainCopy(({ register }) => {
    function countCalls(env) {
      let calls = 0;
      let value = 'from getter';
      function get() {
        calls++;
        return value;
      }
      Object.defineProperty(env, 'V', { get });
      calls = 0;
      value = undefined;
      void env.V;
      return calls;
    }
    register();
    return [{ ...process.env }, process.env].map(countCalls);
  });
  expect([control, ours]).toEqual([1, 1]);
});

test('an accessor stays in place after a write that libc refuses', () => {
  const seen = withPlainCopy(({ probe, register }) => {
    register();
    let stored = 'first';
    Object.defineProperty(process.env, 'V', {
      get: () => stored,
      set(value) {
        stored = value;
      },
    });
    const write = () => (process.env.V = ['a\0b']);
    require('node:assert').throws(write, { code: 'ERR_INVALID_ARG_VALUE' });
    process.env.V = 'second';
    return [stored, probe.getenv('V')];
  });
  expect(seen).toEqual(['second', 'second']);
});

test('a frozen view keeps a null when native code sets the variable', () => {
  const isKept = withPlainCopy(({ probe, register }) => {
    register();
    process.env.V = null;
    Object.freeze(process.env);
    probe.setenv('V', 'native');
    return process.env.V === null;
  });
  expect(isKept).toBe(true);
});

test('a new prototype supplies defaults, as it does for a plain copy', () => {
  const seen = withPlainCopy(({ register }) => {
    register();
    return [{ ...process.env }, process.env].map((env) => {
      Object.setPrototypeOf(env, { DEFAULT: 'inherited' });
      return env.DEFAULT;
    });
  });
  expect(seen).toEqual(['inherited', 'inherited']);
});

test('other versions of the package can find the object that the view replaced', () => {
  const isFound = withPlainCopy(({ register }) => {
    const old = process.env;
    register();
    return process.env[Symbol.for('libc-env.replacedEnv')] === old;
  });
  expect(isFound).toBe(true);
});

test("Jest's clean-up of globals neither marks a view nor deletes its variables", () => {
  const seen = withPlainCopy(({ probe, register }) => {
    const {
      deleteProperties,
      initializeGarbageCollectionUtils,
      protectProperties,
    } = require('jest-util');
    register();
    initializeGarbageCollectionUtils(globalThis, 'on');
    protectProperties(process.env);
    deleteProperties(process.env);
    return { marks: Object.getOwnPropertySymbols(process.env).length, real: probe.getenv('V') };
  });
  expect(seen).toEqual({ marks: 0, real: 'first' });
});

test('a worker can assign a number to a variable that already has its digits', () => {
  const seen = inWorkerWithOwnValues(({ probe, register }) => {
    register();
    process.env.PORT = '80';
    process.env.PORT = 80;
    return [probe.getenv('PORT'), process.env.PORT];
  });
  expect(seen).toEqual(['80', '80']);
});

test('a getter that throws can be defined, and native code finds its variable unset', () => {
  const seen = withPlainCopy(({ probe, register }) => {
    register();
    function get() {
      throw new Error('from the getter');
    }
    Object.defineProperty(process.env, 'V', { get });
    require('node:assert').throws(() => process.env.V, /from the getter/);
    return [probe.getenv('V')];
  });
  expect(seen).toEqual([null]);
});
