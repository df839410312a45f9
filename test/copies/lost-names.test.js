// Copying the environment can lose a name or garble it, and that is nobody's intention.
const { testNeeding } = require('../support/conditions');
const { inChild } = require('../support/remote');

test('a name that was lost in copying is not taken for one that was left out', () => {
  const seen = inChild(async ({ ENV, startThread }) => {
    const { registerAndLook } = require('../copies/fixtures/threads');
    ENV.set('__proto__', 'p');
    const env = Object.assign({}, process.env);
    return Object.values(await registerAndLook(startThread({ env }), '__proto__'));
  });
  expect(seen).toEqual([{ plain: null, shown: 'p', real: 'p' }]);
});

testNeeding('startingEnvironment')(
  'a name that was lost in copying hides no later variable from a worker with no start record',
  () => {
    async function addingLater({ ENV }) {
      const { registerAndLook, startUnrecorded } = require('../copies/fixtures/threads');
      const worker = await startUnrecorded(Object.assign({}, process.env));
      ENV.set('LATE', 'l');
      return registerAndLook(worker, 'LATE');
    }
    const env = { ...process.env, ['__proto__']: 'p', A: 'a', B: 'b' };
    expect(inChild(addingLater, { env }).LATE).toEqual({ plain: null, shown: 'l', real: 'l' });
  },
);

testNeeding('environ')(
  'a deleted variable whose name is not UTF-8 does not come back under its garbled name',
  () => {
    const seen = inChild(async ({ ENV, register }) => {
      const { registerAndLook, startUnrecorded } = require('../copies/fixtures/threads');
      register();
      ENV.set('TOKEN_\udcff', 't');
      const worker = await startUnrecorded();
      ENV.delete('TOKEN_\udcff');
      return registerAndLook(worker, 'TOKEN_\ufffd');
    });
    expect(seen['TOKEN_\ufffd']).toMatchObject({ plain: 't', real: null });
  },
);

test('a worker keeps an own value whose name looks garbled', () => {
  const seen = inChild(({ startThread }) => {
    const { registerAndLook } = require('../copies/fixtures/threads');
    return registerAndLook(startThread({ env: { 'NAME_\ufffd': 'own' } }), 'NAME_\ufffd');
  });
  expect(seen['NAME_\ufffd']).toMatchObject({ plain: 'own', shown: 'own' });
});
