// What `withRealEnv` keeps of a user's own environment class.
const { inChild } = require('../../support/remote');

const env = { KEPT: 'shell', GONE: 'shell' };

test('withRealEnv refuses what is no class, and does not extend a class twice', () => {
  inChild(() => {
    const assert = require('node:assert');
    const { RealEnvironment, withRealEnv } = require('../runners/support/jest-steps');
    assert.throws(() => withRealEnv(require('jest-environment-node')), {
      code: 'ERR_INVALID_ARG_TYPE',
      message: /The environment must be a class/,
    });
    class Subclass extends RealEnvironment {}
    assert.strictEqual(withRealEnv(Subclass), Subclass);
  });
});

test("a constructor's changes to the sandbox are real, and hidden from Jest's side", () => {
  const seen = inChild(
    async ({ probe }) => {
      const jest = require('../runners/support/jest-steps');
      const Base = jest.constructing((file) => {
        const source = "process.env.ADDED = 'sandbox'; delete process.env.GONE;";
        require('node:vm').runInContext(source, file.getVmContext());
      });
      await jest.beginFile(jest.withRealEnv(Base));
      return {
        inLibc: { ADDED: probe.getenv('ADDED'), GONE: probe.getenv('GONE') },
        inCompiler: await jest.inCompiler(() => ({ ...process.env })),
      };
    },
    { env },
  );
  expect(seen.inLibc).toEqual({ ADDED: 'sandbox' });
  expect(seen.inCompiler).toMatchObject(env);
  expect(seen.inCompiler).not.toHaveProperty('ADDED');
});

test.each(['plain', 'wrapped'])(
  "what a %s environment's constructor has put into the sandbox is not overwritten",
  (kind) => {
    const seen = inChild(
      async (_, kind) => {
        const jest = require('../runners/support/jest-steps');
        const assigned = [];
        const Base = jest.constructing(({ global }) => {
          process.env.BOTH = 'outside';
          global.process.env.BOTH = 'sandbox';
          const spy = { get: () => 'shell', set: (value) => assigned.push(value) };
          Object.defineProperty(global.process.env, 'KEPT', spy);
        });
        const file = await jest.beginFile(kind === 'plain' ? Base : jest.withRealEnv(Base));
        return [file.global.process.env.BOTH, assigned];
      },
      { env, data: kind },
    );
    expect(seen).toEqual(['sandbox', []]);
  },
);

test("a child process of a setup file gets that file's write", () => {
  const seen = inChild(({ childSees }) => {
    const file = require('../runners/support/jest-steps').construct();
    // Jest runs setup files before it calls `setup`.
    require('node:vm').runInContext("process.env.V = 'setup file'", file.getVmContext());
    return childSees('V');
  });
  expect(seen).toBe('V=setup file');
});

test("a setup that runs and compiles code still does not see a setup file's write", () => {
  const seen = inChild(async () => {
    const jest = require('../runners/support/jest-steps');
    const seen = {};
    const Base = jest.settingUp(async (file) => {
      file.getVmContext();
      seen.afterRunning = 'V' in process.env;
      await jest.inCompiler(() => {});
      seen.afterCompiling = 'V' in process.env;
    });
    const file = jest.construct(jest.withRealEnv(Base));
    file.global.process.env.V = 'setup file';
    await file.setup();
    return seen;
  });
  expect(seen).toEqual({ afterRunning: false, afterCompiling: false });
});

test("while a test runs on the main thread, the process.env outside is Node's own", () => {
  const seen = inChild(async () => {
    const original = process.env;
    const file = await require('../runners/support/jest-steps').beginFile();
    file.global.process.env = { PORT: 80 };
    return [process.env === original, process.env.PORT];
  });
  expect(seen).toEqual([true, '80']);
});

test('an assignment that process refuses leaves the real environment alone', () => {
  const seen = inChild(
    async ({ probe }) => {
      const { global } = await require('../runners/support/jest-steps').beginFile();
      Object.defineProperty(global.process, 'env', { writable: false, configurable: false });
      const isDefined = Reflect.defineProperty(global.process, 'env', { value: {} });
      return [isDefined, probe.getenv('KEPT')];
    },
    { env },
  );
  expect(seen).toEqual([false, 'shell']);
});
