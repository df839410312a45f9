// A view that `process.env = object` has detached from the real environment, under libc-env/vitest.
// A plain object stands in for Vitest's state; test/runners/vitest has the real runner.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

test('a process.env that was replaced lists its own variables, and not those of its successor', () => {
  const names = inChild(({ ENV }) => {
    globalThis.__vitest_worker__ = {};
    require('libc-env/vitest');
    ENV.replace({ OLD: 'o' });
    const saved = process.env;
    process.env = { NEW: 'n' };
    return [Object.keys(saved), ENV.keys()];
  });
  expect(names).toEqual([['OLD'], ['NEW']]);
});

test('a view that was replaced before the test file began can be assigned back', () => {
  const seen = inChild(({ probe, register }) => {
    register();
    const saved = process.env;
    process.env = { ...saved, EARLY: 'e' };
    globalThis.__vitest_worker__ = {};
    require('libc-env/vitest');
    process.env = saved;
    process.env.LATE = 'l';
    return [process.env === saved, probe.getenv('EARLY'), probe.getenv('LATE')];
  });
  expect(seen).toEqual([true, 'e', 'l']);
});

testNeeding('environ')(
  'assigning process.env back leaves an unchanged entry to the native code that owns it',
  () => {
    const seen = inChild(({ probe }) => {
      globalThis.__vitest_worker__ = {};
      require('libc-env/vitest');
      probe.putenv(0, 'OWNED=1');
      const saved = process.env;
      process.env = { ...saved };
      process.env = saved;
      probe.edit(0, 'OWNED=2');
      return probe.getenv('OWNED');
    });
    expect(seen).toBe('2');
  },
);

test('a checkpoint that is restored after its test file has ended leaves a detached object alone', () => {
  const seen = inChild(({ checkpoint }) => {
    const vitest = { current: 'the file' };
    globalThis.__vitest_worker__ = vitest;
    require('libc-env/vitest');
    const object = { ...process.env, STAGE: 'saved' };
    process.env = object;
    const { restore } = checkpoint();
    process.env.STAGE = 'last';
    vitest.current = undefined;
    restore();
    return object.STAGE;
  });
  expect(seen).toBe('last');
});
