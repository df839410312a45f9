// The values that Vitest puts into a thread's process.env, as from the `env` of its config.
const { inChild } = require('../../support/remote');

/** Runs `fn` in a thread whose process.env is `ofRunner`, in a process that started with `shell`. */
function inThread(fn, ofRunner, shell = {}) {
  return inChild(({ inWorker }, { source, env }) => inWorker(source, undefined, { env }), {
    data: { source: String(fn), env: ofRunner },
    env: shell,
  });
}

test("a runner's value is real for each file of the thread, and not between them", () => {
  const seen = inThread(
    ({ probe }) => {
      const { beginFile, endFile } = require('../runners/support/vitest-steps');
      return [beginFile, endFile, beginFile, endFile].map((step) => {
        step();
        return probe.getenv('V') ?? 'unset';
      });
    },
    { V: 'runner' },
  );
  expect(seen).toEqual(['runner', 'unset', 'runner', 'unset']);
});

test("a file sees native code's write over a runner's value", () => {
  const seen = inThread(
    ({ probe }) => {
      require('../runners/support/vitest-steps').beginFile();
      probe.setenv('V', 'native');
      return process.env.V;
    },
    { V: 'runner' },
  );
  expect(seen).toBe('native');
});

test('a variable that the runner left out is hidden from each file, and stays real', () => {
  const seen = inThread(
    ({ probe }) => {
      const { beginFile, endFile } = require('../runners/support/vitest-steps');
      return [1, 2].map(() => {
        beginFile();
        const seen = ['TOKEN' in process.env, probe.getenv('TOKEN')];
        endFile();
        return seen;
      });
    },
    {},
    { TOKEN: 'secret' },
  );
  expect(seen).toEqual([
    [false, 'secret'],
    [false, 'secret'],
  ]);
});

test("a runner's value does not bring an erased secret back to native code", () => {
  const seen = inThread(
    ({ ENV, probe }) => {
      const { beginFile, endFile } = require('../runners/support/vitest-steps');
      beginFile();
      ENV.erase('TOKEN');
      endFile();
      // Before each later file, Vitest assigns its variables again.
      process.env.TOKEN = 'secret';
      beginFile();
      return probe.getenv('TOKEN') ?? 'unset';
    },
    { TOKEN: 'secret' },
    { TOKEN: 'secret' },
  );
  expect(seen).toBe('unset');
});

test("a secret that one file erases is not in the process.env of the thread's next file", () => {
  const seen = inThread(
    ({ ENV }) => {
      const { beginFile, endFile } = require('../runners/support/vitest-steps');
      beginFile();
      ENV.erase('TOKEN');
      endFile();
      beginFile();
      return { ...process.env };
    },
    { TOKEN: 'secret', KEPT: 'runner' },
    { TOKEN: 'secret' },
  );
  expect(seen).toEqual({ KEPT: 'runner' });
});

test("an open scope keeps its value against a runner's", () => {
  const seen = inThread(
    ({ ENV, probe }) => {
      ENV.override({ V: 'scope' });
      require('../runners/support/vitest-steps').beginFile();
      return [process.env.V, probe.getenv('V')];
    },
    { V: 'runner' },
  );
  expect(seen).toEqual(['scope', 'scope']);
});

test('a garbled name, or a value with a NUL, is shown to the file and does not become real', () => {
  const seen = inThread(
    ({ ENV }) => {
      require('../runners/support/vitest-steps').beginFile();
      return ['CAF\ufffd', 'NUL'].map((name) => [process.env[name], ENV.has(name)]);
    },
    { 'CAF\ufffd': 'garbled', NUL: 'a\0b' },
  );
  expect(seen).toEqual([
    ['garbled', false],
    ['a\0b', false],
  ]);
});

test.each(['setRunsTestFile', 'namesForThisFile'])(
  "a file does not begin if the addon's %s has no memory",
  (name) => {
    const code = inThread(
      () => {
        const { ENOMEM } = require('node:os').constants.errno;
        require('./addon').addon[process.env.FAILING] = () => -ENOMEM;
        try {
          return require('../runners/support/vitest-steps').beginFile();
        } catch (error) {
          return error.code;
        }
      },
      { FAILING: name },
    );
    expect(code).toBe('ENOMEM');
  },
);

test('a variable that native code removes while a file begins is not taken for a real one', () => {
  const seen = inThread(
    ({ probe }) => {
      const { addon } = require('./addon');
      const { namesForThisFile } = addon;
      addon.namesForThisFile = () => {
        addon.namesForThisFile = namesForThisFile;
        const names = namesForThisFile();
        probe.unsetenv('GONE');
        return names;
      };
      require('../runners/support/vitest-steps').beginFile();
      probe.setenv('GONE', 'later');
      return process.env.GONE;
    },
    {},
    { GONE: 'shell' },
  );
  expect(seen).toBe('later');
});
