// A worker's worker inherits from a copy, which can have both own values and stale ones.
const { inChild } = require('../support/remote');

describe('if a parent that has only loaded libc-env has stale values,', () => {
  async function afterChanges({ ENV }, env) {
    const { registerAndLook, startFrom, startLoaded } = require('../copies/fixtures/threads');
    ENV.update({ ROLE: 'old', TOKEN: 't' });
    const parent = await startLoaded();
    ENV.update({ ROLE: 'new', LATE: 'l' });
    ENV.delete('TOKEN');
    return registerAndLook(await startFrom(parent, env), 'ROLE', 'TOKEN', 'LATE');
  }

  test('a worker that inherits them is shown the real ones', () => {
    expect(inChild(afterChanges)).toEqual({
      ROLE: { plain: 'old', shown: 'new', real: 'new' },
      TOKEN: { plain: 't', shown: null, real: null },
      LATE: { plain: null, shown: 'l', real: 'l' },
    });
  });

  test('a worker that gets them as its env option keeps them to itself', () => {
    expect(inChild(afterChanges, { data: { ROLE: 'old', TOKEN: 't' } })).toEqual({
      ROLE: { plain: 'old', shown: 'old', real: 'new' },
      TOKEN: { plain: 't', shown: 't', real: null },
      LATE: { plain: null, shown: null, real: 'l' },
    });
  });
});

test('an inherited own value reaches libc if the parent has not registered', () => {
  const seen = inChild(async () => {
    const { registerAndLook, startFrom, startLoaded } = require('../copies/fixtures/threads');
    const parent = await startLoaded({ TABLE: 'a' });
    return registerAndLook(await startFrom(parent), 'TABLE');
  });
  expect(seen.TABLE).toEqual({ plain: 'a', shown: 'a', real: 'a' });
});

test("a worker adds a new name to libc, but not its parent's own value that was deleted there", () => {
  const seen = inChild(async ({ ENV }) => {
    const { registerAndLook, startFrom, startRegistered } = require('../copies/fixtures/threads');
    const parent = await startRegistered({ TABLE: 'a' });
    ENV.delete('TABLE');
    return registerAndLook(await startFrom(parent, { TABLE: 'a', SHARD: '1' }), 'TABLE', 'SHARD');
  });
  expect(seen).toEqual({
    TABLE: { plain: 'a', shown: 'a', real: null },
    SHARD: { plain: '1', shown: '1', real: '1' },
  });
});

test("a worker with SHARE_ENV keeps its parent's own values and its early writes, though the copy has changed", () => {
  const seen = inChild(async ({ ENV }) => {
    const { registerAndLook, startFrom, startRegistered } = require('../copies/fixtures/threads');
    const parent = await startRegistered({ TABLE: 'a', ROLE: 'parent' });
    const worker = await startFrom(parent, 'shared');
    await worker.run(() => void (process.env.EARLY = 'e'));
    await parent.run(() => void (process.env.ROLE = 'written'));
    ENV.update({ TABLE: 'main', ROLE: 'main' });
    return registerAndLook(worker, 'TABLE', 'EARLY', 'ROLE');
  });
  expect(seen).toEqual({
    TABLE: { plain: 'a', shown: 'a', real: 'main' },
    EARLY: { plain: 'e', shown: 'e', real: 'e' },
    ROLE: { plain: 'written', shown: 'main', real: 'main' },
  });
});
