// Which writes end a worker's own value. src/copies/own-value.ts has the rules.
const { inChild } = require('../support/remote');

test("erasing inside a scope ends a worker's own value for good", () => {
  const seen = inChild(({ inWorker }) => {
    function eraseInScope({ ENV, register }) {
      register();
      const before = process.env.TOKEN;
      ENV.with({ TOKEN: 'scoped' }, () => ENV.erase('TOKEN'));
      return { before, isLeft: 'TOKEN' in process.env };
    }
    return inWorker(eraseInScope, undefined, { env: { TOKEN: 'own' } });
  });
  expect(seen).toEqual({ before: 'own', isLeft: false });
});

test("a write that a scope undoes does not end a worker's own value", () => {
  const seen = inChild(({ ENV, inWorker }) => {
    ENV.set('ROLE', 'main');
    function writeInScope({ ENV, register }) {
      register();
      const inside = ENV.with({ ROLE: 'scoped' }, () => {
        ENV.set('ROLE', 'written');
        return process.env.ROLE;
      });
      return { inside, after: process.env.ROLE };
    }
    return inWorker(writeInScope, undefined, { env: { ROLE: 'own' } });
  });
  expect(seen).toEqual({ inside: 'written', after: 'own' });
});

test('a worker that replaces the environment and then registers has no own value left', () => {
  const seen = inChild(({ inWorker }) => {
    function replaceFirst({ ENV, register }) {
      ENV.replace({ KEPT: 'k' });
      register();
      return { shown: { ...process.env }, real: ENV.toObject() };
    }
    return inWorker(replaceFirst, undefined, { env: { TOKEN: 'own' } });
  });
  expect(seen).toEqual({ shown: { KEPT: 'k' }, real: { KEPT: 'k' } });
});

test("an own value outlasts a sharing thread's scope and an unrelated thread's write", () => {
  const seen = inChild(async ({ inWorker, startThread }) => {
    const owner = startThread({ env: { ROLE: 'own' } });
    await owner.run(({ memory, register, startThread }) => {
      register();
      memory.sharer = startThread({ env: require('node:worker_threads').SHARE_ENV });
      return memory.sharer.run(({ register }) => register());
    });

    function endOwnValueOfPlainObject({ ENV, register }) {
      process.env = { ...process.env };
      register();
      ENV.set('ROLE', 'written');
    }
    await inWorker(endOwnValueOfPlainObject, undefined, { env: { ROLE: 'unrelated' } });

    const shown = await owner.run(async ({ memory: { sharer } }) => {
      await sharer.run(({ ENV, memory }) => void (memory.scope = ENV.override({ ROLE: 'scoped' })));
      const inside = process.env.ROLE;
      await sharer.run(({ memory }) => memory.scope.restore());
      return { inside, after: process.env.ROLE };
    });
    await owner.stop();
    return shown;
  });
  expect(seen).toEqual({ inside: 'own', after: 'own' });
});
