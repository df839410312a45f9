// Files whose environments are not constructed, set up and torn down one after the other.
const { inChild, inWorker } = require('../../support/remote');

test('in a thread, the write of a constructor that throws does not reach the next file', async () => {
  const seen = await inWorker(async () => {
    const jest = require('../runners/support/jest-steps');
    const original = process.env;
    const Base = jest.constructing(() => {
      process.env.LEAK = 'x';
      throw new Error('The constructor fails');
    });
    require('node:assert').throws(() => jest.construct(jest.withRealEnv(Base)), /fails/);
    const next = await jest.beginFile();
    const leak = next.global.process.env.LEAK;
    await next.teardown();
    return { leak, isRestored: process.env === original };
  });
  expect(seen).toEqual({ leak: undefined, isRestored: true });
});

test('in a thread, a second teardown leaves the next file alone', async () => {
  const seen = await inWorker(async ({ childSees }) => {
    const jest = require('../runners/support/jest-steps');
    const first = await jest.beginFile();
    await first.teardown();
    const next = await jest.beginFile();
    next.global.process.env.V = 'next';
    await first.teardown();
    return childSees('V');
  });
  expect(seen).toBe('V=next');
});

test('a setup that comes after its file has ended gives process.env back', () => {
  const isRestored = inChild(async () => {
    const jest = require('../runners/support/jest-steps');
    const original = process.env;
    const late = jest.construct();
    const next = await jest.beginFile();
    await next.teardown();
    await late.setup();
    return process.env === original;
  });
  expect(isRestored).toBe(true);
});

test("after an earlier file's late teardown, a compiler still does not see a test's write", () => {
  const isSeen = inChild(async () => {
    const jest = require('../runners/support/jest-steps');
    const late = await jest.beginFile();
    const next = await jest.beginFile();
    await late.teardown();
    next.global.process.env.V = 'test';
    return jest.inCompiler(() => 'V' in process.env);
  });
  expect(isSeen).toBe(false);
});
