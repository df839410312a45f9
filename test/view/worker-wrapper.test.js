// What the wrapper of `Worker` does for a parent whose environment is out of the ordinary.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

test("a write by a getter of the worker's options lasts, also if a value is not ASCII", () => {
  const real = inChild(async ({ ENV, probe, register }) => {
    register();
    ENV.update({ CITY: 'Zürich', STAGE: 'before' });
    const { Worker } = require('node:worker_threads');
    const options = {
      eval: true,
      get argv() {
        ENV.set('STAGE', 'by the getter');
        return [];
      },
    };
    await new Worker('', options).terminate();
    return probe.getenv('STAGE');
  });
  expect(real).toBe('by the getter');
});

test("a worker does not bring back its parent's own value, which was deleted for the process", () => {
  async function parent({ inWorker, probe, register }) {
    register();
    const added = probe.getenv('TABLE');
    probe.unsetenv('TABLE');
    const inherited = await inWorker(({ register }) => {
      register();
      return process.env.TABLE;
    });
    return [added, inherited, probe.getenv('TABLE')];
  }
  const seen = inChild(
    ({ inWorker }, source) => inWorker(source, undefined, { env: { ...process.env, TABLE: 'a' } }),
    { data: String(parent) },
  );
  expect(seen).toEqual(['a', 'a', null]);
});

// As outside a sandbox in which a test has registered.
describe('if Worker is wrapped but process.env has no view,', () => {
  testNeeding('environ')('a worker starts although a name is not UTF-8', () => {
    const seen = inChild(({ inWorker, probe, register }) => {
      const original = process.env;
      process.env = { ...original };
      register();
      process.env = original;
      probe.setenv('N\xff', '1');
      return inWorker(() => 'started');
    });
    expect(seen).toBe('started');
  });

  test("a worker does not take its parent's stale value for its own", () => {
    async function parent({ inWorker, probe, register }) {
      const original = process.env;
      process.env = { ...original };
      register();
      process.env = original;
      probe.setenv('STAGE', 'new');
      const inherited = await inWorker(({ register }) => {
        register();
        return process.env.STAGE;
      });
      return [process.env.STAGE, inherited];
    }
    const seen = inChild(({ inWorker }, source) => inWorker(source), {
      data: String(parent),
      env: { ...process.env, STAGE: 'old' },
    });
    expect(seen).toEqual(['old', 'new']);
  });
});
