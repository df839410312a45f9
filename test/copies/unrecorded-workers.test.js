// A worker whose parent never loaded libc-env has no start record to tell own values from stale ones.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

testNeeding('startingEnvironment')(
  'a worker that was denied the last starting variable is shown neither that nor a later one',
  () => {
    async function withholding({ ENV }) {
      const { registerAndLook, startUnrecorded } = require('../copies/fixtures/threads');
      const env = { ...process.env };
      delete env.TOKEN;
      ENV.set('LATE', 'l');
      return registerAndLook(await startUnrecorded(env), 'TOKEN', 'LATE');
    }
    const env = { ...process.env, A: 'a', B: 'b', TOKEN: 't' };
    expect(inChild(withholding, { env })).toEqual({
      TOKEN: { plain: null, shown: null, real: 't' },
      LATE: { plain: null, shown: null, real: 'l' },
    });
  },
);

test('a worker follows a variable that was set at run time before it started', () => {
  const seen = inChild(async ({ ENV }) => {
    const { registerAndLook, startUnrecorded } = require('../copies/fixtures/threads');
    ENV.set('ROLE', 'old');
    const worker = await startUnrecorded();
    await worker.run(({ register }) => register());
    ENV.set('ROLE', 'new');
    return registerAndLook(worker, 'ROLE');
  });
  expect(seen.ROLE.shown).toBe('new');
});

test('registering takes an erased secret out of the copy of a worker', () => {
  const seen = inChild(async ({ ENV }) => {
    const { registerAndLook, startUnrecorded } = require('../copies/fixtures/threads');
    ENV.set('TOKEN', 's3cret');
    const worker = await startUnrecorded();
    ENV.erase('TOKEN');
    return registerAndLook(worker, 'TOKEN');
  });
  expect(seen.TOKEN).toEqual({ plain: 's3cret', shown: null, real: null });
});

test('an erasure takes no own value of a name that is set again, or that no variable can have', () => {
  const seen = inChild(async ({ ENV }) => {
    const { registerAndLook, startUnrecorded } = require('../copies/fixtures/threads');
    ENV.set('TOKEN', 's3cret');
    ENV.erase('TOKEN');
    ENV.set('TOKEN', 'main');
    return registerAndLook(await startUnrecorded({ TOKEN: 'own', 'A=B': 'c' }), 'TOKEN', 'A=B');
  });
  expect(seen).toEqual({
    TOKEN: { plain: 'own', shown: 'own', real: 'main' },
    'A=B': { plain: 'c', shown: 'c', real: null },
  });
});
