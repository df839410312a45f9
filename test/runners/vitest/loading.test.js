// `libc-env/vitest` when it is loaded twice, outside Vitest, or on an unusual process.env.
const { inChild } = require('../../support/remote');

test("a set-up that is loaded twice gives no warning, and undoes all of the file's writes", () => {
  const seen = inChild(({ probe }) => {
    const { beginFile, endFile, loadSetUp } = require('../runners/support/vitest-steps');
    const warnings = [];
    process.emitWarning = (warning) => warnings.push(warning);
    beginFile();
    process.env.V = 'between the two';
    loadSetUp();
    endFile();
    return { warnings, left: probe.getenv('V') };
  });
  expect(seen).toEqual({ warnings: [] });
});

test("outside Vitest, the set-up makes a worker's writes real", () => {
  const seen = inChild(({ inWorker }) =>
    inWorker(({ probe }) => {
      require('libc-env/vitest');
      process.env.V = 'worker';
      return probe.getenv('V');
    }),
  );
  expect(seen).toBe('worker');
});

test("in a thread that shares the real process.env, a file's writes are undone", () => {
  const seen = inChild(({ inWorker }) => {
    function runFile({ probe }) {
      const { beginFile, endFile } = require('../runners/support/vitest-steps');
      beginFile();
      process.env.V = 'file';
      const during = probe.getenv('V');
      endFile();
      return { during, after: probe.getenv('V') };
    }
    return inWorker(runFile, undefined, { env: require('node:worker_threads').SHARE_ENV });
  });
  expect(seen).toEqual({ during: 'file' });
});

describe('in a process whose earlier setup file has replaced process.env,', () => {
  test('the replacement is the real environment for every file', () => {
    const seen = inChild(
      ({ probe }) => {
        const { beginFile, endFile } = require('../runners/support/vitest-steps');
        process.env = { KEPT: 'shell' };
        return ['first', 'second'].map((file) => {
          beginFile();
          process.env.V = file;
          const seen = { V: probe.getenv('V'), GONE: probe.getenv('GONE') };
          endFile();
          return seen;
        });
      },
      { env: { GONE: 'shell', KEPT: 'shell' } },
    );
    expect(seen).toEqual([{ V: 'first' }, { V: 'second' }]);
  });

  test("the replacement's value shows once a scope that hid it has ended", () => {
    const seen = inChild(({ ENV }) => {
      const scope = ENV.override({ V: 'scope' });
      process.env = { ...process.env, V: 'replacement' };
      require('../runners/support/vitest-steps').beginFile();
      const inScope = process.env.V;
      scope.restore();
      return [inScope, process.env.V];
    });
    expect(seen).toEqual(['scope', 'replacement']);
  });
});
