// When a worker's own values end, and which of them its workers inherit.
const { inWorkerWithOwnValues } = require('./wrapping-places');

test('a worker that deletes a withheld variable follows the real one from then on', () => {
  const seen = inWorkerWithOwnValues(({ probe, register }) => {
    register();
    const before = process.env.WITHHELD;
    delete process.env.WITHHELD;
    probe.setenv('WITHHELD', 'native');
    return [before, process.env.WITHHELD];
  });
  expect(seen).toEqual([null, 'native']);
});

test('a write inside a scope neither ends an own value nor reveals a withheld one', () => {
  const seen = inWorkerWithOwnValues(({ ENV, register }) => {
    register();
    ENV.with({ ROLE: 'scoped', WITHHELD: 'scoped' }, () => {
      Object.assign(process.env, { ROLE: 'written', WITHHELD: 'written' });
    });
    return [process.env.ROLE, process.env.WITHHELD];
  });
  expect(seen).toEqual(['given', null]);
});

test('a worker inherits an own value even if the real variable is equal to it at the time', () => {
  const seen = inWorkerWithOwnValues(async ({ probe, register, startThread }) => {
    register();
    probe.setenv('ROLE', 'given');
    const { run } = startThread();
    await run(({ register }) => register());
    probe.setenv('ROLE', 'native');
    return run(() => process.env.ROLE);
  });
  expect(seen).toBe('given');
});

test("a worker that starts inside a scope does not keep the scope's value as its own", () => {
  const seen = inWorkerWithOwnValues(async ({ ENV, register, startThread }) => {
    register();
    const { restore } = ENV.override({ ROLE: 'scoped' });
    const { run } = startThread();
    await run(({ register }) => register());
    const inScope = await run(() => process.env.ROLE);
    restore();
    return [inScope, await run(() => process.env.ROLE)];
  });
  expect(seen).toEqual(['scoped', 'main']);
});

test("a test file's worker follows its file's writes, and does not see a neighbour's", () => {
  const seen = inWorkerWithOwnValues(async ({ startThread }) => {
    await startThread().run(() => {
      require('../view/fixtures/test-file').beginTestFile().env.V = 'neighbour';
    });
    const { env } = require('../view/fixtures/test-file').beginTestFile({ ...process.env });
    env.MODE = 'early';
    const { run } = startThread();
    await run(({ register }) => register());
    env.MODE = 'late';
    return run(() => [process.env.V, process.env.MODE, process.env.WITHHELD]);
  });
  expect(seen).toEqual(['first', 'late', null]);
});
